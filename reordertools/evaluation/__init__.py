"""Scores and pictures: `compare.py` for translations, `orders.py` for word order, and `gold.py` for links and spans.

`show.py` draws one sentence.
"""
