"""A folder of files that steps make from one another. It is the experiment's make, and knows nothing of translation.

Start with `steps.py`. `runner.py` runs the steps that are out of date, and only `ledger.py` replaces or deletes a file.
`permissions.py` decides who may read it, and `takeover.py` reads the folders of version 1.
"""
