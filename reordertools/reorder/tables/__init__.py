"""`reorder-table` and `reorder-phrases`. `tables.py` makes any of their files in one pass over a corpus.

`phrases` extracts the phrase pairs, and `orientation/_graph.pyx` is the reordering graph.
"""
