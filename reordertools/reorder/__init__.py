"""The three reordering methods, each named after its command: `source`, `tuples` and `tables`.

`words` orders a bag of words, `permute.py` applies an order, and `metrics.py` measures one.
"""
