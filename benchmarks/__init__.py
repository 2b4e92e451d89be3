"""Measurements beside peers. `make bench` runs them; docs/results.md holds the current figures."""
