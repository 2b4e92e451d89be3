"""Bytes to values and back. Every check on input lives here."""
