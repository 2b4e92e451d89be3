"""A dependency tree with each child's distance from its head, and SHD²."""

from collections.abc import Sequence
from typing import NamedTuple

from reordertools.pictures.markup import BLUE, FAINT, INK, ORANGE, Drawing, word_centres
from reordertools.pictures.typesetting import aligned, is_right_to_left, lanes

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
        return cls(
            title, [words[old] for old in order], new_heads, distances, [new != old for new, old in enumerate(order)]
        )

    def _arcs(self, share_ends: bool) -> list[tuple[int, int, int]]:
        """(child, head, lane)."""
        arcs = [(child, head) for child, head in enumerate(self.heads) if head >= 0]
        placed = lanes([(min(arc), max(arc) - share_ends) for arc in arcs])
        return [(*arc, lane) for arc, lane in zip(arcs, placed, strict=True)]

    def _sum_at(self, node: int) -> str:
        total = sum(
            distance**2 for distance, head in zip(self.distances, self.heads, strict=True) if distance and head == node
        )
        return str(total or "")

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
            drawing.path(
                "M{} {}V{}H{}V{}m-3 -5l3 5l3 -5", start, base, top, x, base, stroke=BLUE if distance else FAINT
            )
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
