"""Translating: the N-gram decoder in `ngram`, Moses in `moses`, and the saved system that uses either in `translator`.

Start with `interfaces.py`. `migrations.py` opens the models of earlier releases.
"""
