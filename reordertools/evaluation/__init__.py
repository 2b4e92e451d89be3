"""Metrics for links, for orders and for translations.

Start with `comparison.py` for translations, `orders.py` for τ and FRS, or `links.py` for the alignment error rate.
"""
