"""Tuning the weights of the features. `tuning.py` is the loop, and `optimisers.py` has its objective."""
