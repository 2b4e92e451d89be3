"""Several columns in one file, between tabs or ` ||| `: a corpus, or references as for sacrebleu's --num-refs."""

import re

from reordertools.base.errors import warn
from reordertools.base.io.blocks import Block
from ._text import Sentences

_BARS = re.compile(rb"(?:^|(?<= ))\|\|\|(?= |$)")
_LIKE_LINKS = re.compile(rb"[-\d \t?pe.|]*")
TAB = "a tab"
_PAIR_SEPARATORS = {TAB: re.compile(rb"\t"), "` ||| `": re.compile(rb"\t?(?<![^ \t])\|\|\|(?![^ \t])\t?")}


def unchecked_pair(line: bytes, separator: str) -> list[bytes]:
    """A line's source and target, even if it has too few or too many parts. `split_pairs` reports those."""
    return [*_PAIR_SEPARATORS[separator].split(line), b""][:2]


def split_pasted(block: Block) -> tuple[Block, Block, Block]:
    """The three columns. A fourth, the aligner's score, stays with the links."""
    lines = block.data.split(b"\n")[:-1]
    rows = list(map(_split_with_bars, lines)) if b"|||" in block.data else [line.split(b"\t", 2) for line in lines]
    for index, row in enumerate(rows):
        if len(row) < 3:
            if lines[index].strip():
                raise block.error(
                    index,
                    "expected source, target and links between tabs or ` ||| `; "
                    "use `paste SOURCE TARGET LINKS`, or --source, --target and --links",
                )
            rows[index] = [b""] * 3
    source, target, links = _columns(block, rows)
    return source, target, links


def _split_with_bars(line: bytes) -> list[bytes]:
    """Either separator may also be inside a sentence, and `paste PAIRS LINKS` gives one of each."""
    pair, tab, rest = line.partition(b"\t")
    if tab and _LIKE_LINKS.fullmatch(rest) and len(sides := _BARS.split(pair)) == 2:
        return [*sides, rest]
    by_tabs = line.split(b"\t", 2)
    if len(by_tabs) == 3 or len(by_bars := _BARS.split(line, 2)) < 2:
        return by_tabs
    return [*by_bars[0].split(b"\t", 1), by_bars[1]] if len(by_bars) == 2 else by_bars


def usual_columns(opening: bytes) -> int:
    """Of a file's first lines: 1 for one text, 2 for pairs, and 3 for pairs with links."""
    lines = [line for line in opening.splitlines() if line.strip()]
    columns = sorted(max(len(_split_with_bars(line)), len(_BARS.split(line, 1))) for line in lines)
    return columns[len(columns) // 2] if columns else 3


def pair_separator(opening: bytes) -> str:
    """The one that cuts more of a file's first lines in two. The other may then be part of a sentence."""
    lines = opening.splitlines()
    return max(_PAIR_SEPARATORS, key=lambda name: sum(len(_PAIR_SEPARATORS[name].findall(x)) == 1 for x in lines))


def split_pairs(block: Block, separator: str) -> tuple[Block, Block]:
    """Split lines into source and target. A blank line is an empty pair, and spaces beside ||| are dropped."""
    split = _PAIR_SEPARATORS[separator].split
    rows = [split(line) if line.strip() else [b"", b""] for line in block.data.split(b"\n")[:-1]]
    for index, row in enumerate(rows):
        if len(row) == 1:
            cause = f"expected source and target with {separator} between them"
            raise block.error(index, f"{cause}; give `SOURCE ||| TARGET`, two columns, or a file for each side")
        if len(row) > 2:
            cause = f"{separator} cuts the line into {len(row)} parts, not into source and target"
            raise block.error(index, f"{cause}; keep two columns, as with `cut -f1,2` or reorder-clean --columns")
    source, target = _columns(block, rows if separator == TAB else [[x.strip(b" ") for x in row] for row in rows])
    return source, target


def _columns(block: Block, rows: list[list[bytes]]) -> list[Block]:
    return [block._replace(data=b"\n".join(column) + b"\n") for column in zip(*rows, strict=True)]


def require_one_column(text: Sentences) -> None:
    """For tools that choose an order for a whole line."""
    cause = "the line has a tab, and words would move from one column to another; pick one column with `cut -f`"
    text.refuse_bytes(b"\t", cause)


def holds_several(blocks: list[Block]) -> bool:
    """Whether a file has several references on each line. A tab separates them only if most lines have one."""
    tabs = _tab_counts(blocks)
    return 2 * tabs.count(0) < len(tabs)


def count_references(blocks: list[Block]) -> int:
    if not holds_several(blocks):
        return 1
    count = max(_tab_counts(blocks)) + 1
    warn(f"{blocks[0].name} has tabs, so it is read as {count} references a line")
    return count


def _tab_counts(blocks: list[Block]) -> list[int]:
    return [line.strip().count(b"\t") for block in blocks for line in block.data.split(b"\n") if line.strip()]


def split_references(block: Block, count: int) -> list[Block]:
    """Split lines into `count` references. A line that has fewer repeats its first, which changes no score."""
    if count == 1:
        return [block]
    rows = [[cell for cell in line.split(b"\t") if cell.strip()] or [b""] for line in block.data.split(b"\n")[:-1]]
    columns = zip(*(row + row[:1] * (count - len(row)) for row in rows), strict=True)
    return [block._replace(data=b"\n".join(column) + b"\n") for column in columns]
