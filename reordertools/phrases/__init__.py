"""Phrase pairs, and Moses's phrase table and lexicons.

`_pairs.pyx` finds a sentence pair's phrase pairs, and `counting.py` is the one pass over a corpus that serves every
table, the reordering tables too. `table.py` leads from that pass to the phrase table.
"""
