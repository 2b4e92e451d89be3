"""Phrase pairs, and Moses's phrase table and lexicons.

`_pairs.pyx` finds a sentence pair's phrase pairs, and `counting.py` is the one pass over a corpus that serves every
table, the reordering tables too. `table.py` leads from that pass to the phrase table.

As in Moses, a token `NULL` is the same word as the one that unlinked words count with, and `--KneserNey` writes `nan`
on a corpus too small to estimate a discount. Moses splits tokens at tabs; here only `reorder-train-model` does.
"""
