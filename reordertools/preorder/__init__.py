"""Source reordering: SHD², the Collins rules, learned models and orders borrowed from a treebank.

Start with `reordering.py`, which applies any of them. All but the Collins rules have a folder of their own.
"""
