"""A reordering graph with α, β and its monotone, swap and discontinuous links."""

from collections import defaultdict
from decimal import Decimal
from typing import NamedTuple

from reordertools.orientation.graph import Node, ReorderingGraph, msd
from reordertools.pictures.markup import BLUE, FAINT, GREEN, MARGIN, ORANGE, SHADES, Drawing, add, text_width
from reordertools.pictures.typesetting import aligned, lanes

_STYLES = {
    "M": ("monotone", BLUE, "none"),
    "S": ("swap", ORANGE, "2 3"),
    "D": ("discontinuous", GREEN, "7 4"),
}
_GAP, _ROW, _TOP = 44, 44, 56


def _short(paths: int) -> str:
    return str(paths) if paths < 10**5 else f"{Decimal(paths):.1e}"


class GraphPicture(NamedTuple):
    source: list[str]
    target: list[str]
    graph: ReorderingGraph

    @property
    def title(self) -> str:
        return f"Reordering graph: {len(self.graph.nodes) - 2} phrase pairs, {_short(self.graph.paths)} paths"

    def _words(self, node: Node) -> tuple[str, str]:
        if node in (self.graph.nodes[0], self.graph.nodes[-1]):
            return "start" if node.target_start < 0 else "end", ""
        return (
            " ".join(self.source[node.source_start : node.source_end + 1]),
            " ".join(self.target[node.target_start : node.target_end + 1]),
        )

    def text(self) -> list[str]:
        graph = self.graph
        numbers = {node: number for number, node in enumerate(graph.nodes)}
        onward: dict[Node, dict[str, list[str]]] = defaultdict(lambda: defaultdict(list))
        for before, after in graph.links:
            onward[before][msd(before, after)].append(str(numbers[after]))
        rows = [["node", "source", "target", "α", "β", "links to"]]
        for node, number in numbers.items():
            links = "  ".join(f"{way} {','.join(onward[node][way])}" for way in _STYLES if way in onward[node])
            rows.append([str(number), *self._words(node), _short(graph.alpha[node]), _short(graph.beta[node]), links])
        return [self.title, *aligned(rows, left=6)]

    def drawing(self) -> Drawing:
        graph, drawing = self.graph, Drawing(self.title)
        counts = {node: f"α {_short(graph.alpha[node])}  β {_short(graph.beta[node])}" for node in graph.nodes}
        widths = [text_width(word) for word in ("", *self.target, "")]
        for node in graph.nodes:  # widen a node's columns until its words fit
            spanned = range(node.target_start + 1, node.target_end + 2)
            lacking = 0.86 * max(text_width(self._words(node)[0]), text_width(counts[node])) + 10
            lacking -= sum(widths[column] for column in spanned) + _GAP * (len(spanned) - 1)
            for column in spanned:
                widths[column] += max(0, lacking) / len(spanned)
        lefts = [MARGIN + sum(widths[:column]) + _GAP * column for column in range(len(widths) + 1)]
        rows = dict(
            zip(
                graph.nodes,
                lanes([(node.target_start + 1, node.target_end + 1) for node in graph.nodes]),
                strict=True,
            )
        )
        for number, (way, (name, colour, dashes)) in enumerate(_STYLES.items()):
            drawing.path("M{} 10h28", MARGIN + 150 * number, stroke=colour, stroke_dasharray=dashes, stroke_width=1.5)
            drawing.text(MARGIN + 150 * number + 34, 14, f"{way} {name}", "start", font_size=12)
        for column, word in enumerate(self.target, 1):
            drawing.text(lefts[column] + widths[column] / 2, _TOP - 12, word, font_weight="bold")
        for before, after in graph.links:
            _, colour, dashes = _STYLES[msd(before, after)]
            x, y = lefts[before.target_end + 2] - _GAP, _TOP + _ROW * rows[before] + 18
            to_x, to_y = lefts[after.target_start + 1], _TOP + _ROW * rows[after] + 18
            curve = (x, y, x + _GAP / 2, y, to_x - _GAP / 2, to_y, to_x, to_y)
            drawing.path("M{} {}C{} {} {} {} {} {}", *curve, stroke=colour, stroke_dasharray=dashes)
        for node, row in rows.items():
            x, y = lefts[node.target_start + 1], _TOP + _ROW * row
            width = lefts[node.target_end + 2] - _GAP - x
            box = drawing.box(x, y, width, 36, SHADES[0], rx=5, fill_opacity=0.75, stroke=FAINT, stroke_width=0.5)
            add(box, "title", " ||| ".join(self._words(node)))
            drawing.text(x + width / 2, y + 15, self._words(node)[0], font_size=12)
            drawing.text(x + width / 2, y + 30, counts[node], font_size=11, fill=BLUE)
        return drawing
