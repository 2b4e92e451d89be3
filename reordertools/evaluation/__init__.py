"""Metrics for links, for orders and for translations."""
