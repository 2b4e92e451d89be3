"""Reordering tables: Moses's own, and those from the reordering graph (Su, Liu, Lü, Mi and Liu).

`_graph.pyx` is their method. `tables.py` leads from phrase pairs through `_counting.pyx` and `_scoring.pyx` to a table.
"""
