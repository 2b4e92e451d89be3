"""A sentence pair's links as a matrix, with its tuples."""

from typing import NamedTuple

from reordertools.pictures.grid import CELL, Grid, grid_lines
from reordertools.pictures.markup import INK, SHADES, Drawing
from reordertools.pictures.typesetting import aligned


class Matrix(NamedTuple):
    title: str
    source: list[str]
    target: list[str]
    links: list[tuple[int, int]]
    tuples: list[tuple[list[int], list[int]]]

    def text(self) -> list[str]:
        marks = {(i, j): "○" for sources, targets in self.tuples for i in sources for j in targets}
        marks |= dict.fromkeys(self.links, "●")
        listed = [
            [
                f"{number}",
                " ".join(self.source[i] for i in sources),
                "→",
                " ".join(f"{j}:{self.target[j]}" for j in targets),
            ]
            for number, (sources, targets) in enumerate(self.tuples, 1)
        ]
        return [
            f"{self.title} (● link, ○ in the same tuple)",
            *grid_lines(self.source, self.target, marks),
            "",
            *aligned(listed, left=4),
        ]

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
