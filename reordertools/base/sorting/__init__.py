"""Sorting more than fits in memory: radix sort, sorted runs on disk, and their merge.

Start with `runs.py` for the counts of a table, or with `_rows.pyx` for rows of numbers.
"""
