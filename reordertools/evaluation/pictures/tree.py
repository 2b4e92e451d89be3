"""Pictures of a reordering: a dependency tree with its head distances and SHD², and two orders joined by lines."""

from collections.abc import Sequence
from difflib import SequenceMatcher
from typing import NamedTuple

from .drawing import BLUE, FAINT, INK, ORANGE, Drawing, aligned, is_right_to_left, lanes, word_centres

_LANE_HEIGHT = 20


class Tree(NamedTuple):
    title: str
    words: list[str]
    heads: list[int]
    distances: list[int | None]  # negative on the left; None for a root or a wall
    moved: list[bool]

    @classmethod
    def in_order(
        cls, name: str, words: Sequence[str], heads: Sequence[int], walls: Sequence[bool], order: Sequence[int]
    ) -> "Tree":
        place = {old: new for new, old in enumerate(order)} | {-1: -1}
        new_heads = [place[heads[old]] for old in order]
        sizes = [1] * len(order)
        for head in new_heads:
            while head >= 0:
                sizes[head] += 1
                head = new_heads[head]
        distances: list[int | None] = []
        for child, head in enumerate(new_heads):
            between = range(min(child, head) + 1, max(child, head))
            distance = 1 + sum(sizes[other] for other in between if new_heads[other] == head)
            distances.append(None if head < 0 or walls[order[child]] else distance if child > head else -distance)
        title = f"{name}: SHD² = {sum(distance**2 for distance in distances if distance)}"
        moved = [new != old for new, old in enumerate(order)]
        return cls(title, [words[old] for old in order], new_heads, distances, moved)

    def _arcs(self, share_ends: bool) -> list[tuple[int, int, int]]:
        """(child, head, lane)."""
        arcs = [(child, head) for child, head in enumerate(self.heads) if head >= 0]
        placed = lanes([(min(arc), max(arc) - share_ends) for arc in arcs])
        return [(*arc, lane) for arc, lane in zip(arcs, placed, strict=True)]

    def _sum_at(self, node: int) -> str:
        arcs = zip(self.distances, self.heads, strict=True)
        return str(sum(distance**2 for distance, head in arcs if distance and head == node) or "")

    def text(self) -> list[str]:
        arcs = self._arcs(share_ends=False)
        width = 2 * max((lane + 1 for *_, lane in arcs), default=0) + 1
        grid = [[" "] * width for _ in self.words]
        for child, head, lane in sorted(arcs, key=lambda arc: arc[2]):
            column, top, bottom = width - 3 - 2 * lane, min(child, head), max(child, head)
            for row in range(top + 1, bottom):
                grid[row][column] = "│"
            for row, corner in ((top, "┌"), (bottom, "└")):
                joined = {" ": "─", "┌": "┬", "└": "┴", "│": "┼"}
                grid[row][column:] = [corner, *(joined.get(cell, cell) for cell in grid[row][column + 1 :])]
            grid[child][-1] = ">"
        rows = [
            ["".join(cells), word, f"{distance:+d}" if distance else "", self._sum_at(node)]
            for node, (cells, word, distance) in enumerate(zip(grid, self.words, self.distances, strict=True))
        ]
        return [self.title, *aligned([["", "", "distance", "SHD²"], *rows], left=2)]

    def drawing(self) -> Drawing:
        drawing = Drawing(self.title, is_right_to_left(self.words))
        centres, _ = word_centres(self.words, drawing.mirrored)
        arcs = self._arcs(share_ends=True)
        base = 8 + _LANE_HEIGHT * max((lane + 1 for *_, lane in arcs), default=0)
        for child, head, lane in arcs:
            distance, x, top = self.distances[child], centres[child], base - _LANE_HEIGHT * (lane + 1)
            start = centres[head] + (4 if x > centres[head] else -4)
            colour = BLUE if distance else FAINT
            drawing.path("M{} {}V{}H{}V{}m-3 -5l3 5l3 -5", start, base, top, x, base, stroke=colour)
        for child, head, lane in arcs:
            if distance := self.distances[child]:
                x, y = (centres[child] + centres[head]) / 2, base - _LANE_HEIGHT * (lane + 1) + 4
                halo: dict[str, str | float] = {"stroke": "white", "stroke_width": 5, "paint_order": "stroke"}
                drawing.text(x, y, f"{distance:+d}", "middle", font_size=11, fill=BLUE, **halo)
        for node, (word, x) in enumerate(zip(self.words, centres, strict=True)):
            drawing.text(x, base + 16, word, fill=ORANGE if self.moved[node] else INK)
            drawing.text(x, base + 31, self._sum_at(node), font_size=11, fill=FAINT)
        drawing.key("On arrows: distance from the head. Under heads: SHD². Orange: moved.")
        return drawing


class Reordered(NamedTuple):
    words: list[str]
    order: Sequence[int]

    @property
    def title(self) -> str:
        remark = ", which changes nothing" if list(self.order) == sorted(self.order) else ""
        return f"Before and after the model{remark}"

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
