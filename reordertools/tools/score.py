"""`reorder-score`."""

from collections import Counter
from dataclasses import dataclass
from functools import partial
from math import fsum

from reordertools.errors import InputError, counted
from reordertools.evaluation.orders import count_inversions, reference_positions, tau_and_frs
from reordertools.formats._links import parse_links
from reordertools.formats._orders import parse_orders
from reordertools.formats._text import Sentences, parse_text
from reordertools.formats.blocks import Block, LineReader, read_together
from reordertools.formats.streams import File, name_of
from reordertools.runtime.workers import Workers
from reordertools.tools.corpus import require_one_stdin


@dataclass(frozen=True)
class OrderScores:
    """Means over the scored sentences, out of 100. A sentence is skipped if its links give it no order."""

    tau: float
    frs: float
    sentences: int
    skipped: int


@dataclass(frozen=True)
class InversionScores:
    """`better` is how many lines have fewer inversions than when scrambled; None without the scrambled text."""

    sentences: int
    inversions: int
    restored: int
    better: int | None


def score_order(
    links: File, order: File | None = None, *, encoding: str = "utf-8", jobs: int | None = None
) -> OrderScores:
    """Kendall's τ and the fuzzy reordering score of orders, or of the text as it stands, against links."""
    require_one_stdin(links, order)
    readers = [LineReader(file, encoding) for file in (links, order) if file is not None]
    tau = frs = 0.0
    scored = 0
    with Workers(jobs) as workers:
        for scores in workers.map(_score_orders, read_together(readers)):
            tau += fsum(score[0] for score in scores)
            frs += fsum(score[1] for score in scores)
            scored += len(scores)
    if not scored:
        cause = f"none of its {counted(readers[0].taken, 'line')} puts the words in an order; give more links"
        raise InputError(name_of(links), None, cause)
    return OrderScores(100 * tau / scored, 100 * frs / scored, scored, readers[0].taken - scored)


def _score_orders(chunk: tuple[Block, ...]) -> list[tuple[float, float]]:
    links = parse_links(chunk[0])
    if len(chunk) == 1:
        return list(filter(None, map(tau_and_frs, links)))
    orders = parse_orders(chunk[1])
    links.require_within(orders.lengths())
    return list(filter(None, map(tau_and_frs, links, orders)))


def score_inversions(
    input: File,
    reference: File,
    scrambled: File | None = None,
    *,
    encoding: str = "utf-8",
    jobs: int | None = None,
) -> InversionScores:
    """Count the word pairs that are not in the reference's order, as He and Liang do."""
    require_one_stdin(input, reference, scrambled)
    readers = [LineReader(file, encoding) for file in (reference, input, scrambled) if file is not None]
    inversions = restored = better = 0
    with Workers(jobs) as workers:
        for counts, *before in workers.map(_count_chunk, read_together(readers)):
            inversions += sum(counts)
            restored += counts.count(0)
            better += sum(now < then for earlier in before for now, then in zip(counts, earlier, strict=True))
    return InversionScores(readers[0].taken, inversions, restored, None if scrambled is None else better)


def _count_chunk(chunk: tuple[Block, ...]) -> list[list[int]]:
    reference, *texts = map(parse_text, chunk)
    return [list(map(partial(_count_line, text, reference), range(len(text)))) for text in texts]


def _count_line(text: Sentences, reference: Sentences, line: int) -> int:
    positions = reference_positions(text[line], reference[line])
    if positions is None:
        ours, theirs = Counter(text[line]), Counter(reference[line])
        word = next(iter((ours - theirs) or (theirs - ours)))
        raise text.block.error(
            line,
            f"the words differ from those in {reference.block.name}: {word[:40]!r} comes "
            f"{counted(ours[word], 'time')} here and {theirs[word]} there; give a reordering of the reference",
        )
    return count_inversions(positions)
