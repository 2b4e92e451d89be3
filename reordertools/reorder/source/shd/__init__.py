"""SHD²-minimal dependency reordering (Zwarts and Dras).

Start at `_trees.pyx`, which visits each node. `_arrange.pyx` finds the node's least SHD², and `_ties.pyx`
chooses among the orders that have it.

The paper asks for "a reduction of at least R", which we read as (old - new) / old >= R. Reading it as new <= R * old
would change nearly every sentence, where the paper changes half. The old SHD² is that of the `readoff` order.
The last two rules for ties are exact for up to 10 items between two punctuation marks; beyond that, equal items keep
their order.
"""
