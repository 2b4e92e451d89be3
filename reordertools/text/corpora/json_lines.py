"""A corpus as JSON Lines: an object for each pair, with the languages as keys at its top or under `translation`."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import chain, islice
from typing import Any

from reordertools.base.errors import InputError
from reordertools.base.io.blocks import LineReader, numbered_lines, parse_json_line
from .records import PICK_COLUMNS, LanguageChooser, Record, Sides

_OBJECTS_JUDGED = 50


def records(file: LineReader, sides: Sides) -> Iterator[Record]:
    """A pair that lacks a language has an empty side."""
    objects = ((number, _fields(file.name, number, line)) for number, line in numbered_lines(file) if line.strip())
    first = list(islice(objects, _OBJECTS_JUDGED))
    row_names = _row_names(sides, [fields for _, fields in first])
    chooser, matches = LanguageChooser(file.name, sides, "keys"), lru_cache(256)(sides.matches)
    for number, fields in chain(first, objects):
        keys = tuple(key for key in fields if key not in row_names)
        found = matches(keys)
        if max(map(len, found)) > 1 or found[0] == found[1] != []:
            raise InputError(file.name, number, f"{sides.not_among(keys, 'keys')}; {PICK_COLUMNS}")
        if not all(isinstance(fields[keys[at]], str | None) for at in chain(*found)):
            raise InputError(file.name, number, "a sentence must be one string")
        yield chooser.of_fields(number, keys, [text if isinstance(text := fields[key], str) else "" for key in keys])
    chooser.finish()


def _row_names(sides: Sides, objects: list[dict[str, Any]]) -> set[str]:
    keys = list(dict.fromkeys(chain(*objects)))
    rows = [["" if fields.get(key) is None else str(fields[key]) for key in keys] for fields in objects]
    return set(keys) - set(sides.without_row_names(keys, rows))


def _fields(name: str, number: int, line: str) -> dict[str, Any]:
    if not isinstance(fields := parse_json_line(name, number, line), dict):
        raise InputError(name, number, "expected an object with a key for each language")
    inner = fields.get("translation")
    return inner if isinstance(inner, dict) else fields
