"""Translations that tuning made, kept so that an experiment need not search its dev set again."""

import json
from collections.abc import Mapping
from pathlib import Path

from reordertools.files.streams import StrPath
from reordertools.formats.decoded import Decoded
from reordertools.ngram.model.folder import Description

Remembered = Mapping[str, Decoded]  # by the source line


def write_remembered(path: StrPath, described: Description, remembered: Remembered) -> None:
    Path(path).write_text(json.dumps([described.weights, described.search, remembered]))


def read_remembered(path: StrPath, described: Description) -> Remembered:
    """Nothing, unless they were made with these weights and settings. A work folder of version 1 has an empty file."""
    weights, search, remembered = json.loads(Path(path).read_bytes() or b"[{}, {}, {}]")
    if (weights, search) != (described.weights, described.search):
        return {}
    return {
        line: Decoded(tokens, list(map(tuple, links)), unknown, score)
        for line, (tokens, links, unknown, score) in remembered.items()
    }
