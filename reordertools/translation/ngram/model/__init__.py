"""A trained model. `folder.py` stores it, `features.py` lists its features, and `_trie.pyx` lays its tuples out."""
