"""Reading Moses reordering tables."""

from collections.abc import Container, Iterator

from reordertools.formats.blocks import Block


def table_lines(block: Block, sources: Container[str]) -> Iterator[tuple[int, str, str, list[float]]]:
    """(index, source, target, scores) of the lines with these source phrases. An `-f` table's targets are empty."""
    for index, line in enumerate(block.lines()):
        source, bars, rest = line.partition(" ||| ")
        if bars and source not in sources:
            continue
        target, _, numbers = rest.rpartition(" ||| ")
        try:
            scores = [float(number) for number in numbers.split()]
        except ValueError:
            scores = []
        if not scores or not all(0 <= score <= 1 for score in scores):
            raise block.error(index, "expected `source ||| target ||| probabilities`; give a table from reorder-table")
        yield index, source, target, scores
