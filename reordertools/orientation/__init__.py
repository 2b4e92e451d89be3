"""Phrase pairs, their orientation counts and the probabilities of a reordering table."""
