"""Blocks of lines to values and back, with one reader for each format.

Start with `_text.pyx`, which reads tokenised text, and `_links.pyx`, which reads word alignments.
"""
