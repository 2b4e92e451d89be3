"""Dependency trees in CoNLL-U. Start with `conllu.py`, which cuts a file at its sentences for `_conllu.pyx`."""
