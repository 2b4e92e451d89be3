"""Making a model. Start with `training.py`; `counting.py` sorts the tuples, and `_scoring.pyx` scores them."""
