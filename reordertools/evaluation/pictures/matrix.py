"""A sentence pair's links as a matrix, with its tuples or over gold links."""

from collections.abc import Mapping
from typing import NamedTuple

from reordertools.base.errors import visible
from reordertools.base.formats.links import GoldLinks
from .drawing import FAINT, INK, MARGIN, ORANGE, SHADES, Drawing, add, aligned, text_width

CELL = 22
_SURE_SHADE, _POSSIBLE_SHADE = "#8fc0e8", "#e2eef9"


def grid_lines(source: list[str], target: list[str], marks: Mapping[tuple[int, int], str]) -> list[str]:
    source_digits, target_digits = len(str(len(source))), len(str(len(target)))
    rows = [["", "", " ".join(f"{j:>{target_digits}}" for j in range(len(target)))]]
    for i, word in enumerate(source):
        cells = " ".join(f"{marks.get((i, j), '·'):>{target_digits}}" for j in range(len(target)))
        rows.append([f"{i:>{source_digits}}", word, cells])
    return aligned(rows, left=3)


class Grid:
    """Where the cells are. Fill them first, then `rule` the grid over them."""

    def __init__(self, drawing: Drawing, source: list[str], target: list[str]) -> None:
        self._drawing, self._source, self._target = drawing, source, target
        self._label = max(map(text_width, target), default=0)
        self.left = MARGIN + 8 + max(map(text_width, source), default=0)
        self.top = MARGIN + 8 + 0.87 * self._label  # the labels slant by 60°
        self.right, self.bottom = self.corner(len(source), len(target))

    def corner(self, i: int, j: int) -> tuple[float, float]:
        return self.left + CELL * j, self.top + CELL * i

    def dot(self, i: int, j: int, colour: str) -> None:
        x, y = self.corner(i, j)
        add(self._drawing.group, "circle", cx=x + CELL / 2, cy=y + CELL / 2, r=5, fill=colour)

    def rule(self) -> None:
        drawing = self._drawing
        for i in range(len(self._source) + 1):
            drawing.path("M{} {}H{}", *self.corner(i, 0), self.right, stroke=FAINT, stroke_width=0.4)
        for j in range(len(self._target) + 1):
            drawing.path("M{} {}V{}", *self.corner(0, j), self.bottom, stroke=FAINT, stroke_width=0.4)
        for i, word in enumerate(self._source):
            drawing.text(self.left - 6, self.top + CELL * i + 16, word, "end")
        for j, word in enumerate(self._target):
            x = self.left + CELL * j + 13
            add(drawing.group, "text", word, transform=f"translate({x:.0f} {self.top - 5:.0f}) rotate(-60)")
        drawing.reach(self.right + self._label / 2, self.bottom)


class Matrix(NamedTuple):
    title: str
    source: list[str]
    target: list[str]
    links: list[tuple[int, int]]
    tuples: list[tuple[list[int], list[int]]]

    def text(self) -> list[str]:
        marks = {(i, j): "○" for sources, targets in self.tuples for i in sources for j in targets}
        marks |= dict.fromkeys(self.links, "●")
        listed = []
        for number, (sources, targets) in enumerate(self.tuples, 1):
            target = " ".join(f"{j}:{self.target[j]}" for j in targets)
            listed.append([str(number), " ".join(self.source[i] for i in sources), "→", target])
        title = f"{self.title} (● link, ○ in the same tuple)"
        return [title, *grid_lines(self.source, self.target, marks), "", *aligned(listed, left=4)]

    def drawing(self) -> Drawing:
        drawing = Drawing(self.title)
        grid = Grid(drawing, self.source, self.target)
        for number, (sources, targets) in enumerate(self.tuples):
            for i in sources:
                shade = SHADES[number % len(SHADES)]
                if targets:
                    drawing.box(*grid.corner(i, targets[0]), CELL * len(targets), CELL, shade)
                drawing.box(grid.right + 6, grid.top + CELL * i + 1, 56, CELL - 2, shade, rx=4)
                drawing.text(grid.right + 34, grid.top + CELL * i + 15, f"tuple {number + 1}", font_size=11)
        grid.rule()
        for i, j in self.links:
            grid.dot(i, j, INK)
        drawing.key("Dots are links. Cells of one shade are a tuple.")
        return drawing


class GoldMatrix(NamedTuple):
    title: str
    source: list[str]
    target: list[str]
    links: list[tuple[int, int]]
    gold: GoldLinks

    def text(self) -> list[str]:
        marks = {link: "□" if link in self.gold.sure else "?" for link in self.gold.possible}
        marks |= {link: "●" if link in self.gold.possible else "x" for link in self.links}
        title = f"{self.title} (● right, x wrong, □ sure and missed, ? possible and missed)"
        target = " ".join(f"{j}:{visible(word)}" for j, word in enumerate(self.target))
        return [title, *grid_lines(self.source, self.target, marks), "", target]

    def drawing(self) -> Drawing:
        drawing = Drawing(self.title)
        grid = Grid(drawing, self.source, self.target)
        for link in sorted(self.gold.possible):
            drawing.box(*grid.corner(*link), CELL, CELL, _SURE_SHADE if link in self.gold.sure else _POSSIBLE_SHADE)
        grid.rule()
        for link in self.links:
            grid.dot(*link, INK if link in self.gold.possible else ORANGE)
        drawing.key("Dots are links, orange if wrong. Dark cells are sure gold links, and pale ones possible.")
        return drawing
