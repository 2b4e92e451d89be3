"""Where this user keeps the folders that models need, such as an encoder or Moses.

Models are shared, and an absolute path would reveal details of the machine that trained them. So a model stores only a
key, and the path is recorded under that key in the user's own data folder.
"""

import hashlib
import os
from contextlib import suppress
from pathlib import Path

from reordertools.base.errors import ReorderError
from reordertools.base.io.output import write_file
from reordertools.base.io.temporary import data_folder


def remember(key: str, folder: str) -> None:
    """If the data folder cannot be written, the user is asked for the folder when a model needs it."""
    if recall(key) != (folder := os.path.abspath(folder)):
        with suppress(OSError, ReorderError):
            os.makedirs(data_folder("locations"), mode=0o700, exist_ok=True)
            write_file(_record(key), os.fsencode(folder))


def recall(key: str) -> str | None:
    with suppress(OSError):
        return os.fsdecode(_record(key).read_bytes())
    return None


def _record(key: str) -> Path:
    return Path(data_folder("locations", hashlib.sha256(ascii(key).encode()).hexdigest()[:16]))
