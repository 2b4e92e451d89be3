"""`reorder-source`: SHD²-minimal reordering in `shd`, and the Collins rules, learned models and borrowed orders.

Each implements the interface in `source_model.py`. `reordering.py` loads one, and `source.py` applies it to a file.
"""
