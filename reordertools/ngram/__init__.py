"""The tuple N-gram translation system (Crego, Mariño and de Gispert).

`_tuples.pyx` is their tuple unfolding, and `_search.pyx` their reordered search. `training.py` makes a model:
`counting.py` sorts the tuples, `_scoring.pyx` scores them, and `_trie.pyx` lays them out for the search. `folder.py`
stores the model, and `tuning.py` sets the weights of the features that `features.py` lists, for a score in
`metrics.py`.

Where the paper is silent: an unlinked source word's tuple follows the one that holds its left neighbour, or in
`regular` belongs to the block around it. A pair with no links is one tuple. The jump limit counts over a whole line.
"""
