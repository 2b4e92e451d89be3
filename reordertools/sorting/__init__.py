"""Sorting more than fits in memory: radix sort, sorted runs on disk, and their merge."""
