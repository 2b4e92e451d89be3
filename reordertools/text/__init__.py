"""Preparing text: reading corpora, cleaning, tokenising, truecasing, subwords, and language models.

`tokenizer.py` takes a line through `tokens.py`, `truecasing.py` and `subwords.py`. `tokenize.py` and `clean.py` do
their commands' work. `rawness.py` tells raw text from tokenised text; text with no punctuation counts as tokenised.
"""
