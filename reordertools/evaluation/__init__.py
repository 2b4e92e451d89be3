"""Metrics for orders and for translations."""
