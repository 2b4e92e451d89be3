"""Working with Moses: a faster `train-model.perl`, and Moses's own programs as an experiment runs them.

For `reorder-train-model`, start with `train_model.py`; the other `train_` modules serve it. For an experiment, start
with `programs.py`. `decoder.py` keeps a decoder running for a saved system.
"""
