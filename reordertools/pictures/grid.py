"""A grid with a row for each source word and a column for each target word."""

from collections.abc import Mapping

from reordertools.pictures.markup import FAINT, MARGIN, Drawing, add, text_width
from reordertools.pictures.typesetting import aligned

CELL = 22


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
