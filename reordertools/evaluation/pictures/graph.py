"""A reordering graph with α, β and its monotone, swap and discontinuous links, and its best paths on top."""

from collections import defaultdict
from decimal import Decimal
from itertools import accumulate, pairwise
from typing import NamedTuple

from reordertools.reorder.tables.orientation.graph import Node, ReorderingGraph, msd
from .drawing import BLUE, FAINT, GREEN, INK, MARGIN, ORANGE, SHADES, Drawing, add, aligned, lanes, text_width

_STYLES = {"M": ("monotone", BLUE, "none"), "S": ("swap", ORANGE, "2 3"), "D": ("discontinuous", GREEN, "7 4")}
_BEST_PATHS = 3
_FEW_NODES = 16  # so few that each can show α and β
_GAP, _ROW_GAP, _TALL, _LOW = 24, 6, 48, 20
_SMALL_TEXT = 0.86
_FAINT_FILL, _FAINT_EDGE = "#f6f7f9", "#d9dde3"


class _Box(NamedTuple):
    x: float
    y: float
    width: float
    height: float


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
        source = " ".join(self.source[node.source_start : node.source_end + 1])
        return source, " ".join(self.target[node.target_start : node.target_end + 1])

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
        best = []
        for rank, path in enumerate(graph.best_paths(_BEST_PATHS), 1):
            steps = " ".join(f"{msd(*link)} [{self._words(link[1])[0]}]" for link in pairwise(path))
            best.append([f"path {rank}", steps.removesuffix(" [end]")])
        key = ", ".join(f"{way} {name}" for way, (name, *_) in _STYLES.items())
        key += "; α counts paths from the start, and β to the end. The best paths come first."
        return [self.title, key, *aligned(best, left=2), "", *aligned(rows, left=6)]

    def drawing(self) -> Drawing:
        drawing = Drawing(self.title)
        paths = self.graph.best_paths(_BEST_PATHS)
        rows = self._rows(paths)
        strong = {node for path in paths for node in path}
        counted = set(rows) if len(rows) <= _FEW_NODES else strong
        _draw_legend(drawing, len(paths), has_faint=len(strong) < len(rows))
        top = drawing.height + 24
        lefts = self._column_lefts(counted)
        for column, word in enumerate(self.target, 1):
            drawing.text((lefts[column] + lefts[column + 1] - _GAP) / 2, top - 12, word, font_weight="bold")
        boxes = {}
        for node, row in rows.items():
            tall_rows = row if node in counted else len(paths)
            left, right = lefts[node.target_start + 1], lefts[node.target_end + 2] - _GAP
            y = top + (_TALL + _ROW_GAP) * tall_rows + (_LOW + _ROW_GAP) * (row - tall_rows)
            boxes[node] = _Box(left, y, right - left, _TALL if node in counted else _LOW)
        on_paths = {link for path in paths for link in pairwise(path)}
        for link in sorted(self.graph.links, key=on_paths.__contains__):
            _draw_link(drawing, boxes[link[0]], boxes[link[1]], msd(*link), link in on_paths, len(rows) <= _FEW_NODES)
        for node, box in boxes.items():
            self._draw_node(drawing, node, box, node in strong)
        return drawing

    def _counts(self, node: Node) -> tuple[str, str]:
        return f"α {_short(self.graph.alpha[node])}", f"β {_short(self.graph.beta[node])}"

    def _rows(self, paths: list[list[Node]]) -> dict[Node, int]:
        """A row for what each best path adds, and the other nodes under those."""
        rows: dict[Node, int] = {}
        for row, path in enumerate(paths):
            rows = dict.fromkeys(path, row) | rows
        rest = [node for node in self.graph.nodes if node not in rows]
        below = lanes([(node.target_start, node.target_end) for node in rest], nested=False)
        return rows | {node: len(paths) + lane for node, lane in zip(rest, below, strict=True)}

    def _column_lefts(self, counted: set[Node]) -> list[float]:
        """A column for the start, each target word and the end, wide enough for the nodes over it."""
        widths = [text_width(word) for word in ("", *self.target, "")]
        for node in sorted(self.graph.nodes, key=lambda node: node.target_end - node.target_start):
            spanned = range(node.target_start + 1, node.target_end + 2)
            texts = [self._words(node)[0], *(self._counts(node) if node in counted else ())]
            lacking = _SMALL_TEXT * max(map(text_width, texts)) + 8
            lacking -= sum(widths[column] for column in spanned) + _GAP * (len(spanned) - 1)
            for column in spanned:
                widths[column] += max(0, lacking) / len(spanned)
        return list(accumulate((width + _GAP for width in widths), initial=MARGIN))

    def _draw_node(self, drawing: Drawing, node: Node, box: _Box, is_strong: bool) -> None:
        fill, edge, ink = (SHADES[0], BLUE, INK) if is_strong else (_FAINT_FILL, _FAINT_EDGE, FAINT)
        shape = drawing.box(*box, fill, rx=5, stroke=edge, stroke_width=0.6)
        add(shape, "title", f"{' ||| '.join(self._words(node))}  ({', '.join(self._counts(node))})")
        lines = [self._words(node)[0], *(self._counts(node) if box.height == _TALL else ())]
        for number, line in enumerate(lines):
            x, y = box.x + box.width / 2, box.y + 14 + 14 * number
            drawing.text(x, y, line, font_size=11 if number else 12, fill=edge if number and is_strong else ink)


def _draw_legend(drawing: Drawing, paths: int, has_faint: bool) -> None:
    for number, (way, (name, colour, dashes)) in enumerate(_STYLES.items()):
        drawing.path("M{} 10h24", MARGIN + 120 * number, stroke=colour, stroke_dasharray=dashes, stroke_width=2)
        drawing.text(MARGIN + 120 * number + 28, 14, f"{way} {name}", "start", font_size=11)
    drawing.key("Box: a source phrase, under its target words.")
    drawing.key("α: paths from the start. β: paths to the end.")
    others = (" Then the next best." if paths > 1 else "") + (" Faint: the rest." if has_faint else "")
    drawing.key(f"First row: the best path.{others}")


def _draw_link(drawing: Drawing, before: _Box, after: _Box, way: str, is_strong: bool, are_few: bool) -> None:
    _, colour, dashes = _STYLES[way]
    x, y, to_y = before.x + before.width, before.y + before.height / 2, after.y + after.height / 2
    curve = (x, y, x + _GAP / 2, y, after.x - _GAP / 2, to_y, after.x, to_y)
    width, opacity = (2, 1) if is_strong else (1, 0.5 if are_few else 0.08)
    style: dict[str, str | float] = {"stroke_dasharray": dashes, "stroke_width": width, "stroke_opacity": f"{opacity}"}
    drawing.path("M{} {}C{} {} {} {} {} {}", *curve, stroke=colour, **style)
