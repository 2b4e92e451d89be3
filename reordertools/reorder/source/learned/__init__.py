"""A learned preorderer: a small network predicts which word pairs should swap, and each word's successor.

Start with `model.py`, which applies it. `_search.pyx` finds the best order under a bracketing transduction grammar, and
`_exchanges.pyx` improves on that. `learn.py` is the command, and `training.py` fits the weights of `network.py`.
The right order of a word pair is a vote among the two words' first, middle and last links.
"""
