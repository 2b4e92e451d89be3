"""Moses's `train-model.perl`, run with our reordering tables."""
