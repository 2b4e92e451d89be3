"""Bytes to values and back, with one reader for each format."""
