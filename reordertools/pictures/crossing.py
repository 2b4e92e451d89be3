"""Two orders of the same words, joined by lines."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from reordertools.pictures.markup import FAINT, INK, ORANGE, Drawing, word_centres
from reordertools.pictures.typesetting import aligned, is_right_to_left


class Reordered(NamedTuple):
    words: list[str]
    order: Sequence[int]

    @property
    def title(self) -> str:
        return "Before and after the model" + ", which changes nothing" * (list(self.order) == sorted(self.order))

    def text(self) -> list[str]:
        rows = [[str(new), self.words[new], self.words[old], str(old)] for new, old in enumerate(self.order)]
        return [self.title, *aligned([["", "before", "after", "from"], *rows], left=3)]

    def drawing(self) -> Drawing:
        pairs = [(old, new) for new, old in enumerate(self.order)]
        drawing = crossing_lines(self.title, self.words, [self.words[old] for old in self.order], pairs)
        drawing.key("Above: as given. Below: reordered. Orange words moved.")
        return drawing


def in_step(upper: Sequence[object], lower: Sequence[object]) -> dict[int, int]:
    blocks = SequenceMatcher(None, upper, lower, autojunk=False).get_matching_blocks()
    return {block.a + at: block.b + at for block in blocks for at in range(block.size)}


def crossing_lines(title: str, upper: list[str], lower: list[str], pairs: list[tuple[int, int]]) -> Drawing:
    """Two rows of words, joined where they are the same. Words that moved, came or went stand out."""
    mirrored = is_right_to_left(upper)
    drawing = Drawing(title, mirrored)
    rows = [word_centres(words, mirrored) for words in (upper, lower)]
    widest = max(width for _, width in rows)
    tops, bottoms = ([centre + mirrored * (widest - width) for centre in centres] for centres, width in rows)
    olds, news = sorted(old for old, _ in pairs), [old for old, _ in sorted(pairs, key=lambda pair: pair[1])]
    steady = {olds[at] for at in in_step(olds, news)}
    # Long moves need more height, or their lines would run together.
    bottom = 66 + min(120, max((abs(tops[old] - bottoms[new]) for old, new in pairs), default=0) / 8)
    for old, new in pairs:
        curve = (tops[old], tops[old], bottom / 2 + 11, bottoms[new], bottom / 2 + 11, bottoms[new], bottom)
        drawing.path("M{} 22C{} {} {} {} {} {}", *curve, stroke=FAINT if old in steady else ORANGE)
    steady_below = {new for old, new in pairs if old in steady}
    for words, centres, y, plain in ((upper, tops, 16, steady), (lower, bottoms, bottom + 15, steady_below)):
        for position, word in enumerate(words):
            drawing.text(centres[position], y, word, fill=INK if position in plain else ORANGE)
    return drawing
