"""A sentence pair's links as a matrix, with its tuples."""

from typing import NamedTuple

from reordertools.pictures.markup import FAINT, INK, MARGIN, SHADES, Drawing, add, text_width
from reordertools.pictures.typesetting import aligned

_CELL = 22


class Matrix(NamedTuple):
    title: str
    source: list[str]
    target: list[str]
    links: list[tuple[int, int]]
    tuples: list[tuple[list[int], list[int]]]

    def text(self) -> list[str]:
        cells = [["·"] * len(self.source) for _ in self.target]
        for sources, targets in self.tuples:
            for j in targets:
                for i in sources:
                    cells[j][i] = "○"
        for i, j in self.links:
            cells[j][i] = "●"
        width = len(str(len(self.source)))
        grid = [["", "", " ".join(f"{j:>{len(str(len(self.target)))}}" for j in range(len(self.target)))]]
        for i, word in enumerate(self.source):
            row = " ".join(f"{column[i]:>{len(str(len(self.target)))}}" for column in cells)
            grid.append([f"{i:>{width}}", word, row])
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
            *aligned(grid, left=3),
            "",
            *aligned(listed, left=4),
        ]

    def drawing(self) -> Drawing:
        drawing = Drawing(self.title)
        left = MARGIN + 8 + max(map(text_width, self.source), default=0)
        label = max(map(text_width, self.target), default=0)
        top = MARGIN + 8 + 0.87 * label
        right, bottom = left + _CELL * len(self.target), top + _CELL * len(self.source)
        for number, (sources, targets) in enumerate(self.tuples):
            for i in sources:
                shade = SHADES[number % len(SHADES)]
                if targets:
                    drawing.box(left + _CELL * targets[0], top + _CELL * i, _CELL * len(targets), _CELL, shade)
                drawing.box(right + 6, top + _CELL * i + 1, 56, _CELL - 2, shade, rx=4)
                drawing.text(right + 34, top + _CELL * i + 15, f"tuple {number + 1}", font_size=11)
        for i in range(len(self.source) + 1):
            drawing.path("M{} {}H{}", left, top + _CELL * i, right, stroke=FAINT, stroke_width=0.4)
        for j in range(len(self.target) + 1):
            drawing.path("M{} {}V{}", left + _CELL * j, top, bottom, stroke=FAINT, stroke_width=0.4)
        for i, word in enumerate(self.source):
            drawing.text(left - 6, top + _CELL * i + 16, word, "end")
        for j, word in enumerate(self.target):
            x = left + _CELL * j + 13
            add(drawing.group, "text", word, transform=f"translate({x:.0f} {top - 5:.0f}) rotate(-60)")
        for i, j in self.links:
            add(
                drawing.group,
                "circle",
                cx=left + _CELL * (j + 0.5),
                cy=top + _CELL * (i + 0.5),
                r=5,
                fill=INK,
            )
        drawing.reach(right + label / 2, bottom)
        return drawing
