"""The tuple N-gram translation system (Crego, Mariño and de Gispert).

`_tuples.pyx` is their tuple unfolding, and `_search.pyx` their reordered search. `training.py` makes a model,
`folder.py` stores it, and `tuning.py` sets the weights of the features that `features.py` lists.
"""
