"""`reorder-score` for word order: τ and FRS against a word alignment, or inversions against a reference."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from math import fsum

from reordertools.base import options
from reordertools.base.declarations import checked
from reordertools.base.errors import InputError, counted
from reordertools.base.formats._links import parse_links
from reordertools.base.formats._orders import parse_orders
from reordertools.base.formats._text import Sentences, parse_text
from reordertools.base.formats.links import links_reader
from reordertools.base.io.blocks import Block, LineReader, read_together
from reordertools.base.io.streams import File, name_of, require_one_stdin
from reordertools.base.runtime.workers import Workers
from reordertools.reorder.metrics import count_inversions, tau_and_frs
from reordertools.text.values import as_lines


@dataclass(frozen=True)
class OrderScores:
    """Means over the scored sentences, out of 100.

    A sentence is `skipped` if its links interleave, as in `0-0 0-2 1-1`, so that its order is not defined.
    """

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


@checked(options.SCORE)
def score_order(
    links: File | Iterable[Iterable[Sequence[float]]],
    order: File | Iterable[Iterable[int]] | None = None,
    *,
    encoding: str = options.ENCODING.default,
    jobs: int | None = None,
) -> OrderScores:
    """Score orders, or the original order, against a word alignment by Kendall's τ and the fuzzy reordering score.

    Besides a file, the `links` may be the lists that `Aligner` returns, and the `order` those of `Preorderer`.
    """
    links, order = as_lines(links, "<links>"), None if order is None else as_lines(order, "<orders>")
    require_one_stdin(links, order)
    readers = [links_reader(LineReader(links, encoding)), *([] if order is None else [LineReader(order, encoding)])]
    tau = frs = 0.0
    scored = 0
    with Workers(jobs) as workers:
        for scores in workers.map(taus_and_frs, read_together(readers)):
            tau += fsum(score[0] for score in scores)
            frs += fsum(score[1] for score in scores)
            scored += len(scores)
    if not scored:
        cause = "the links of every line interleave, so no order is defined" if readers[0].taken else "it is empty"
        raise InputError(name_of(links), None, cause)
    return OrderScores(100 * tau / scored, 100 * frs / scored, scored, readers[0].taken - scored)


@checked(options.SCORE)
def score_inversions(
    input: File,
    reference: File,
    scrambled: File | None = None,
    *,
    encoding: str = options.ENCODING.default,
    jobs: int | None = None,
) -> InversionScores:
    """Count the word pairs that are not in the reference's order, as He and Liang do."""
    require_one_stdin(input, reference, scrambled)
    readers = [LineReader(file, encoding) for file in (reference, input, scrambled) if file is not None]
    inversions = restored = better = 0
    with Workers(jobs) as workers:
        for counts, *before in workers.map(inversions_of, read_together(readers)):
            inversions += sum(counts)
            restored += counts.count(0)
            better += sum(now < then for earlier in before for now, then in zip(counts, earlier, strict=True))
    return InversionScores(readers[0].taken, inversions, restored, None if scrambled is None else better)


def taus_and_frs(chunk: tuple[Block, ...]) -> list[tuple[float, float]]:
    links = parse_links(chunk[0])
    if len(chunk) == 1:
        return list(filter(None, map(tau_and_frs, links)))
    orders = parse_orders(chunk[1])
    links.require_within(orders.lengths())
    return list(filter(None, map(tau_and_frs, links, orders)))


def inversions_of(chunk: tuple[Block, ...]) -> list[list[int]]:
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


def reference_positions(words: Sequence[str], reference: Sequence[str]) -> list[int] | None:
    """Where each word stands in the reference, equal words matched left to right; None if the words differ."""
    places = defaultdict(list)
    for position in reversed(range(len(reference))):
        places[reference[position]].append(position)
    positions = [places[word].pop() for word in words if places[word]]
    return positions if len(positions) == len(words) == len(reference) else None
