"""`reorder-tuples`: regular and unfolded tuples (Crego et al.). `_tuples.pyx` is the method.

Where the paper is silent: an unaligned source word's tuple follows the one that holds its left neighbour, or in
`regular` belongs to the block around it. A sentence pair with no links is one tuple.
"""
