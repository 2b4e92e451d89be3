"""SHD²-minimal dependency reordering (Zwarts and Dras).

Start at `_trees.pyx`, which visits each node. `_arrange.pyx` finds the node's least SHD², and `_ties.pyx`
chooses among the orders that have it.
"""
