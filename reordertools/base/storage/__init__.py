"""How models are stored. Start with `versions.py`; `archives.py` and `mapped.py` are the two kinds of binary file."""
