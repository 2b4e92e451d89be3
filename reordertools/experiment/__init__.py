"""A whole experiment, from a corpus to a table and a kept system. `reordertools experiment` and `make` both run it.

Start with `running.py`. `recipe.py` lists the steps, and `ngram_steps.py` and `moses_steps.py` add each decoder's own.
The package `workfolder` runs those that are out of date.
"""
