"""Source reordering: SHD², the Collins rules, learned models and orders borrowed from a treebank."""
