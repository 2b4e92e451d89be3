"""Language models: Kneser-Ney estimation, ARPA models and word classes.

Start with `kneser_ney.py`, which leads to `_estimate.pyx`. `_automaton.pyx` is a model as the decoder queries it.
Where an order's discounts cannot be estimated, or one is not above 0, they are 0.5, 1 and 1.5.
"""
