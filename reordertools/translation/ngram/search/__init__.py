"""The beam search. Start with `_search.pyx`; `decoding.py` has its settings."""
