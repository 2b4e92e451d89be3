"""Word alignment, and the projection of labels through it.

`align.py` is `reorder-align`, whose built-in aligner is in `agreement`. Every tool reads an aligned corpus through
`corpus.py`. `_symmetrise.pyx` symmetrises as Moses does, but also takes directions that are many-to-many.
"""
