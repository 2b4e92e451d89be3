"""Workers, signals, and the containers that kernels share. Knows nothing of language.

Start with `workers.py`, which runs chunks in parallel.
"""
