"""A learned preorderer: a small network says which word pairs should swap, and which word should follow each word.

Start with `model.py`, which applies it. `_search.pyx` finds the best order that swapping nested blocks can give (a
bracketing transduction grammar), and `_exchanges.pyx` improves on that. `training.py` learns `network.py`'s weights.
A pair's right order is a vote among the two words' first, middle and last links.
"""
