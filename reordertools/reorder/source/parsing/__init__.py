"""Dependency trees from Stanza, with checkpoints so that a long parse resumes.

Start with `parser.py`, which hands chunks of text to `stanza_parser.py`.
"""
