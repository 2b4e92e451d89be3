"""Aligners that earlier releases saved, converted to today's version as they are loaded."""

from typing import Any


def upgraded_aligner(description: dict[str, Any]) -> dict[str, Any]:
    """Version 2 added the factor, 3 the encoder, and 4 the languages and the hashes of the training pairs."""
    return description if description["version"] >= 4 else description | {"languages": None, "lists_all_pairs": False}
