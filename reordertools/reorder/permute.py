"""`reorder-permute`."""

from functools import partial

from reordertools.base import options
from reordertools.base.declarations import checked
from reordertools.base.formats._links import parse_links
from reordertools.base.formats._orders import parse_orders
from reordertools.base.formats._text import parse_text
from reordertools.base.formats.links import links_reader
from reordertools.base.io.blocks import Block, LineReader, read_together
from reordertools.base.io.output import open_output, refuse_overwrites
from reordertools.base.io.streams import File
from reordertools.base.runtime.workers import Workers


@checked(options.PERMUTE)
def permute(
    input: File = "-",
    output: File = "-",
    *,
    order: File,
    format: str = options.PERMUTE_FORMAT.default,
    inverse: bool = False,
    encoding: str = options.ENCODING.default,
    jobs: int | None = None,
) -> None:
    """Put each line of text in its order, or with `format="links"` move the links' source positions.

    `inverse` undoes the orders.
    """
    refuse_overwrites({format: input, "orders": order}, {format: output})
    lines = LineReader(input, encoding)
    chunks = read_together([links_reader(lines) if format == "links" else lines, LineReader(order, encoding)])
    with open_output(output) as out, Workers(jobs) as workers:
        out.write_all(workers.map(partial(_permute, format, inverse), chunks))


def _permute(format: str, inverse: bool, chunk: tuple[Block, ...]) -> bytes:
    orders = parse_orders(chunk[1])
    if inverse:
        orders = orders.inverse()
    if format == "links":
        return orders.apply_to_links(parse_links(chunk[0])).to_bytes()
    return orders.apply(parse_text(chunk[0]))
