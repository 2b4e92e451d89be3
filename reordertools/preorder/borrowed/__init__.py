"""Word order borrowed from a treebank of the target language."""
