"""The check that every stored model starts with."""

from typing import Any

from reordertools import __version__
from reordertools.errors import InputError


def require_version(name: str, description: Any, format: str, newest: int) -> None:
    """Raises ValueError, KeyError or TypeError if the description is not of this format at all."""
    if description["format"] != format or not isinstance(description["version"], int) or description["version"] < 1:
        raise ValueError(f"not a {format}")
    if description["version"] > newest:
        raise InputError(
            name,
            None,
            f"the model is of format version {description['version']}, newer than reordertools {__version__} "
            f"reads (up to {newest}); upgrade reordertools",
        )
