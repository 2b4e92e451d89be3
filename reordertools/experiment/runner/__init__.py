"""A small make: it runs steps that make files from one another, and knows nothing of translation.

Start with `steps.py`. `runner.py` runs those that are out of date, and only `ledger.py` replaces or deletes a file.
"""
