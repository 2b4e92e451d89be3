"""A whole experiment, from a corpus to a table and a saved system. `reordertools experiment` and `make` both run it.

Start with `running.py`. `plan.py` gathers the steps of `recipe.py`, of `variants.py` and of the decoder. `saving.py`
saves the best system, after `retraining.py` has added any held-out pairs. `runner` runs the steps that are out of date.
"""
