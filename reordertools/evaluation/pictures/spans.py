"""A text and its translation, each with its labelled spans."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from reordertools.base.errors import visible
from reordertools.base.formats.spans.files import Labelled
from .drawing import SHADES, Drawing, centres_of, is_right_to_left, lanes, text_width

_LANE, _ROW = 20, 26  # heights
_LABEL_SCALE = 0.8


class SpanPicture(NamedTuple):
    source: Labelled
    target: Labelled

    @property
    def title(self) -> str:
        return "Spans in the source and the target"

    def text(self) -> list[str]:
        return [self.title, *(f"{name}  {visible(_bracketed(side))}" for name, side in self._asdict().items())]

    def drawing(self) -> Drawing:
        drawing = Drawing(self.title, is_right_to_left([self.source.text]))
        labels = dict.fromkeys(span.label for side in self for span in side.spans)
        shades = {label: SHADES[number % len(SHADES)] for number, label in enumerate(labels)}
        for side in self:
            _draw(drawing, side, shades)
        drawing.key("Above: the source. Below: the target.")
        return drawing


def _bracketed(side: Labelled) -> str:
    """`[New York]LOC`. At one place, ends come before starts, and an inner span ends before an outer one."""
    spans = [span for span in side.spans if span.start < span.end]
    marks = [(start, 1, -end, "[") for start, end, _ in spans]
    marks += [(end, 0, -start, f"]{label}") for start, end, label in spans]
    parts, done = [], 0
    for at, *_, mark in sorted(marks):
        parts += [side.text[done:at], mark]
        done = at
    return "".join([*parts, side.text[done:]])


def _words(side: Labelled) -> Iterator[tuple[int, int]]:
    """The text, cut at its spaces and at the spans' ends."""
    spaces = (edge for at, letter in enumerate(side.text) if letter.isspace() for edge in (at, at + 1))
    cuts = sorted({0, len(side.text), *spaces, *(edge for span in side.spans for edge in span[:2])})
    return ((start, end) for start, end in pairwise(cuts) if side.text[start:end].strip())


def _draw(drawing: Drawing, side: Labelled, shades: dict[str, str]) -> None:
    """A row of words, with a bar for each span under it. A word gets the room that its span's label needs."""
    places, top = list(_words(side)), drawing.height
    held = {span: [at for at, place in enumerate(places) if span.start <= place[0] < span.end] for span in side.spans}
    held = {span: words for span, words in held.items() if words}
    words = [side.text[start:end] for start, end in places]
    widths = list(map(text_width, words))
    for span, inside in held.items():
        lacking = _LABEL_SCALE * text_width(span.label) - sum(widths[at] for at in inside)
        for at in inside:
            widths[at] += max(0, lacking) / len(inside)
    centres, _ = centres_of(widths, is_right_to_left(words))
    for centre, word in zip(centres, words, strict=True):
        drawing.text(centre, top + 16, word)
    for (span, inside), lane in zip(held.items(), lanes([(it[0], it[-1]) for it in held.values()]), strict=True):
        left = min(centres[at] - widths[at] / 2 for at in inside) - 3
        right = max(centres[at] + widths[at] / 2 for at in inside) + 3
        y = top + _ROW - 4 + lane * _LANE
        drawing.box(left, y, right - left, _LANE - 3, shades[span.label], rx=3)
        drawing.text((left + right) / 2, y + 12, span.label, font_size=11)
