"""Users' words made safe to show, and their width and direction."""

import unicodedata
from collections.abc import Iterable, Sequence

from reordertools.errors import visible


def columns(text: str) -> int:
    """Its width in a terminal."""
    letters = (letter for letter in visible(text) if unicodedata.category(letter) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in letters)


def is_right_to_left(words: Iterable[str]) -> bool:
    directions = [unicodedata.bidirectional(letter) for word in words for letter in word]
    return directions.count("R") + directions.count("AL") > directions.count("L")


def aligned(rows: Sequence[Sequence[str]], left: int = 1) -> list[str]:
    """Rows as lines of a table, with the first `left` columns flush left and the others flush right."""
    widths = [max(map(columns, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        cells = [(visible(cell), " " * (width - columns(cell))) for cell, width in zip(row, widths, strict=True)]
        lines.append("  ".join("".join(cell if at < left else cell[::-1]) for at, cell in enumerate(cells)).rstrip())
    return lines


def lanes(spans: Sequence[tuple[int, int]], nested: bool = True) -> list[int]:
    """A lane for each span, both ends included, so that none overlap. If `nested`, shorter ones always come first."""
    taken: list[int] = []  # a bit for each position
    result = [0] * len(spans)
    for number in sorted(range(len(spans)), key=lambda at: spans[at][1] - spans[at][0]):
        start, end = spans[number]
        bits = (1 << end + 1) - (1 << start)
        full = {at for at, used in enumerate(taken) if used & bits}
        lane = max(full, default=-1) + 1 if nested else min(set(range(len(full) + 1)) - full)
        taken += [0] * (lane + 1 - len(taken))
        taken[lane] |= bits
        result[number] = lane
    return result
