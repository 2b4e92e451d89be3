"""Parallel corpora in the forms that people download or export. Start with `pairs.py`, which leads to each reader."""
