"""A sentence pair's links, drawn over the links that a person made."""

from typing import NamedTuple

from reordertools.formats.gold import GoldLinks
from reordertools.pictures.grid import CELL, Grid, grid_lines
from reordertools.pictures.markup import INK, ORANGE, Drawing
from reordertools.pictures.typesetting import visible

_SURE_SHADE, _POSSIBLE_SHADE = "#8fc0e8", "#e2eef9"


class GoldMatrix(NamedTuple):
    title: str
    source: list[str]
    target: list[str]
    links: list[tuple[int, int]]
    gold: GoldLinks

    def text(self) -> list[str]:
        marks = {link: "□" if link in self.gold.sure else "?" for link in self.gold.possible}
        marks |= {link: "●" if link in self.gold.possible else "x" for link in self.links}
        return [
            f"{self.title} (● right, x wrong, □ sure and missed, ? possible and missed)",
            *grid_lines(self.source, self.target, marks),
            "",
            " ".join(f"{j}:{visible(word)}" for j, word in enumerate(self.target)),
        ]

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
