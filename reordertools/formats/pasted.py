"""An aligned corpus in one file: source, target and links between tabs or ` ||| `."""

import re

from reordertools.formats._text import Sentences
from reordertools.formats.blocks import Block

_BARS = re.compile(rb"(?:^|(?<= ))\|\|\|(?= |$)")


def split_pasted(block: Block) -> tuple[Block, Block, Block]:
    """The three columns. A fourth, the aligner's score, stays with the links."""
    rows = [line.split(b"\t", 2) for line in block.data.split(b"\n")[:-1]]
    for index, row in enumerate(rows):
        if len(row) < 3:
            line = b"\t".join(row)
            rows[index] = row = _BARS.split(line, 2) if line.strip() else [b""] * 3
            if len(row) < 3:
                raise block.error(
                    index,
                    "expected source, target and links between tabs or ` ||| `; "
                    "use `paste SOURCE TARGET LINKS`, or --source, --target and --links",
                )
    source, target, links = (block._replace(data=b"\n".join(column) + b"\n") for column in zip(*rows, strict=True))
    return source, target, links


def require_one_column(text: Sentences) -> None:
    """For tools that choose an order for a whole line."""
    cause = "the line has a tab, and words would move from one column to another; pick one column with `cut -f`"
    text.refuse_bytes(b"\t", cause)
