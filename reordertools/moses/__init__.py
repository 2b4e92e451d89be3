"""Working with Moses: `reorder-train-model`, which starts in `train_model.py`, `moses.ini`, and Moses's programs."""
