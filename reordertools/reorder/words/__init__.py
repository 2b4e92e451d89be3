"""Word ordering under a language model (He and Liang).

Start at `ordering.py`. `_local.pyx` is their Local-(k,l)-Step, and `_beam.pyx` is exact and beam search.
"""
