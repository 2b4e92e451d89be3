"""Measurements beside peers. `make bench` runs them; docs/results holds the current figures."""
