"""What all pictures share: the width and direction of text, and SVG and HTML as element trees, which escape it."""

import unicodedata
from collections.abc import Iterable, Sequence
from importlib.resources import files
from itertools import accumulate
from xml.etree.ElementTree import Element, SubElement, tostring

from reordertools.base.errors import visible

MARGIN = 12
INK, FAINT, BLUE, ORANGE, GREEN = "#1f2430", "#8a919e", "#0b62a4", "#c4560a", "#1a7f4b"
SHADES = ("#d6e8f7", "#fbe3cc", "#d8efdf", "#eadcf3")
_PIXELS_A_COLUMN = 8.4
_WIDE_LETTERS, _WIDE_EXTRA_PIXELS = "mwMW@%", 4.5  # as in DejaVu Sans, the usual font on Linux
_WORD_GAP = 12
_KEY_SCALE, _KEY_INK = 0.75, "#5b6372"
_LEAST_SCALE = 0.7  # that can still be read


def columns(text: str) -> int:
    """Its width in a terminal."""
    letters = (letter for letter in visible(text) if unicodedata.category(letter) not in ("Mn", "Me", "Cf"))
    return sum(2 if unicodedata.east_asian_width(letter) in "WF" else 1 for letter in letters)


def is_right_to_left(words: Iterable[str]) -> bool:
    directions = [unicodedata.bidirectional(letter) for word in words for letter in word]
    return directions.count("R") + directions.count("AL") > directions.count("L")


def aligned(rows: Sequence[Sequence[str]], left: int = 1) -> list[str]:
    """Rows as lines of a table, with the first `left` columns flush left and the others flush right."""
    widths = [max(map(columns, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        cells = [(visible(cell), " " * (width - columns(cell))) for cell, width in zip(row, widths, strict=True)]
        lines.append("  ".join("".join(cell if at < left else cell[::-1]) for at, cell in enumerate(cells)).rstrip())
    return lines


def lanes(spans: Sequence[tuple[int, int]], nested: bool = True) -> list[int]:
    """A lane for each span, both ends included, so that none overlap. If `nested`, shorter ones always come first."""
    taken: list[int] = []  # a bit for each position
    result = [0] * len(spans)
    for number in sorted(range(len(spans)), key=lambda at: spans[at][1] - spans[at][0]):
        start, end = spans[number]
        bits = (1 << end + 1) - (1 << start)
        full = {at for at, used in enumerate(taken) if used & bits}
        lane = max(full, default=-1) + 1 if nested else min(set(range(len(full) + 1)) - full)
        taken += [0] * (lane + 1 - len(taken))
        taken[lane] |= bits
        result[number] = lane
    return result


def add(parent: Element, tag: str, text: str | None = None, /, **attributes: str | float) -> Element:
    values = {
        name.rstrip("_").replace("_", "-"): value if isinstance(value, str) else f"{round(value, 1):g}"
        for name, value in attributes.items()
    }
    child = SubElement(parent, tag, values)
    child.text = text and visible(text)
    return child


def text_width(text: str) -> float:
    return _PIXELS_A_COLUMN * columns(text) + _WIDE_EXTRA_PIXELS * sum(map(text.count, _WIDE_LETTERS))


def word_centres(words: Sequence[str], mirrored: bool) -> tuple[list[float], float]:
    """Where each word of a row goes, and the row's width. Right-to-left text starts on the right."""
    return centres_of(list(map(text_width, words)), mirrored)


def centres_of(word_widths: Sequence[float], mirrored: bool) -> tuple[list[float], float]:
    widths = [max(width, 14) + _WORD_GAP for width in word_widths]
    centres = [end - width / 2 for end, width in zip(accumulate(widths), widths, strict=True)]
    if mirrored:
        centres = [sum(widths) - centre for centre in centres]
    return [MARGIN + centre for centre in centres], sum(widths) + 2 * MARGIN


class Drawing:
    def __init__(self, title: str, mirrored: bool = False) -> None:
        self.title = title
        self.mirrored = mirrored
        self.width = self.height = 0.0
        self.group = Element("g")

    def reach(self, x: float, y: float) -> None:
        self.width, self.height = max(self.width, x + MARGIN), max(self.height, y + MARGIN)

    def text(self, x: float, y: float, text: str, anchor: str = "middle", **attributes: str | float) -> None:
        if is_right_to_left([text]) and anchor == "middle":
            attributes["direction"] = "rtl"
        add(self.group, "text", text, x=x, y=y, text_anchor=anchor, **attributes)
        self.reach(x + text_width(text) * {"start": 1, "middle": 0.5, "end": 0}[anchor], y)

    def key(self, line: str) -> None:
        """A line under all that is drawn so far, at the side where the text starts."""
        width = max(self.width, _KEY_SCALE * text_width(line) + 2 * MARGIN)
        x, anchor = (width - MARGIN, "end") if self.mirrored else (MARGIN, "start")
        add(self.group, "text", line, x=x, y=self.height + 6, text_anchor=anchor, font_size=11, fill=_KEY_INK)
        self.reach(width - MARGIN, self.height + 6)

    def path(self, steps: str, *numbers: float, stroke: str = FAINT, **attributes: str | float) -> None:
        outline = steps.format(*(f"{round(number, 1):g}" for number in numbers))
        add(self.group, "path", d=outline, fill="none", stroke=stroke, **attributes)

    def box(self, x: float, y: float, width: float, height: float, fill: str, **attributes: str | float) -> Element:
        self.reach(x + width, y + height)
        return add(self.group, "rect", x=x, y=y, width=width, height=height, fill=fill, **attributes)


def svg_of(drawings: Sequence[Drawing], titles: bool = True) -> Element:
    """The drawings, one under another."""
    svg = add(Element("holder"), "svg", xmlns="http://www.w3.org/2000/svg", font_family="sans-serif", font_size=14)
    add(svg, "title", "; ".join(drawing.title for drawing in drawings))
    add(svg, "rect", width="100%", height="100%", fill="white")
    width = height = 0.0
    for drawing in drawings:
        if titles:
            add(svg, "text", drawing.title, x=MARGIN, y=height + 22, font_weight="bold", fill=INK)
            height += 30
        add(svg, "g", transform=f"translate(0 {height:.0f})", fill=INK).append(drawing.group)
        width = max(width, drawing.width, titles * (text_width(drawing.title) + 2 * MARGIN))
        height += drawing.height
    svg.attrib |= {"width": f"{width:.0f}", "height": f"{height:.0f}", "viewBox": f"0 0 {width:.0f} {height:.0f}"}
    return svg


class Page:
    """A page that needs no other file, and that the browser is told may run nothing."""

    def __init__(self, title: str, is_wide: bool = False) -> None:
        self._root = Element("html", lang="en")
        head = add(self._root, "head")
        add(head, "meta", charset="utf-8")
        add(head, "meta", name="viewport", content="width=device-width, initial-scale=1")
        add(head, "meta", http_equiv="Content-Security-Policy", content="default-src 'none'; style-src 'unsafe-inline'")
        add(head, "title", title)
        add(head, "style").text = files(__package__).joinpath("page.css").read_text()
        self.body = add(self._root, "body", class_="pictures" if is_wide else "prose")
        add(self.body, "h1", title)

    def html(self) -> str:
        return "<!DOCTYPE html>\n" + tostring(self._root, encoding="unicode", method="html") + "\n"


def add_figure(parent: Element, drawing: Drawing) -> None:
    """A wide drawing shrinks a little to fit, and then scrolls, from the side on which its text starts."""
    figure = add(parent, "figure", dir="rtl" if drawing.mirrored else "ltr", tabindex="0")
    figure.append(svg := svg_of([drawing], titles=False))
    svg.set("style", f"min-width: {_LEAST_SCALE * drawing.width:.0f}px")
