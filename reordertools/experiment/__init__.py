"""A whole experiment, from a corpus to a table and a kept system. `reordertools experiment` and `make` both run it.

Start with `running.py`. `plan.py` gathers the steps: those of `recipe.py`, of each order in `sources.py`, and of the
decoder behind `decoder.py`. `keeping.py` saves the best system, after `retraining.py` has added any held-out pairs.
The package `workfolder` runs those that are out of date.
"""
