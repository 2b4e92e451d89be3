"""The tuple N-gram translation system: model, search and tuning."""
