"""Word order borrowed from a treebank. `borrow.py` counts the treebank, and `model.py` applies the counts."""
