"""Whether a corpus is fit to train on."""
