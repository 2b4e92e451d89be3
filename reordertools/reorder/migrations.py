"""Preorderers that earlier releases saved, converted to today's version as they are loaded.

Version 1 also has LSTM write gates of its own. No conversion can remove those, so the network still supports them.
"""

from typing import Any


def upgraded_preorderer(description: dict[str, Any]) -> dict[str, Any]:
    """Version 2 added the successor model, 3 the factor, and 4 the encoder."""
    if description["version"] > 1:
        return description
    return description | {"shape": description["shape"] | {"neighbour": 0}, "neighbour_gain": 0}
