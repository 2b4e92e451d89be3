"""`reorder-score`."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import partial
from math import fsum

from reordertools import options
from reordertools.errors import InputError, OptionError, warn
from reordertools.evaluation.links import LinkCounts, LinkScores, count_links
from reordertools.evaluation.order_chunks import inversions_of, taus_and_frs
from reordertools.evaluation.spans import SpanScores, count_spans, span_scores
from reordertools.files.blocks import LineReader, read_together
from reordertools.files.streams import File, name_of, require_one_stdin
from reordertools.formats.links import links_reader
from reordertools.formats.spans.files import Form, form_of, holds_spans, open_spans
from reordertools.objects.words import as_lines
from reordertools.runtime.arguments import checked
from reordertools.runtime.workers import Workers

_LINKS_TO_JUDGE_COUNTING = 20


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
    """Kendall's τ and the fuzzy reordering score of orders, or of the text as it stands, against links.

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
def score_links(
    links: File,
    gold: File,
    *,
    gold_from_one: bool = False,
    encoding: str = options.ENCODING.default,
    jobs: int | None = None,
) -> LinkScores:
    """Precision, recall and alignment error rate of `links`, against sure (`1-2`) and possible (`1p2`) `gold` links."""
    require_one_stdin(links, gold)
    return _score_links(LineReader(links, encoding), LineReader(gold, encoding), gold_from_one, jobs)


@checked(options.SCORE)
def score_spans(
    spans: File, gold: File, *, encoding: str = options.ENCODING.default, jobs: int | None = None
) -> SpanScores:
    """Precision, recall and F1 of labelled spans or pairs of tags, in any form that `project` writes.

    Both files must have the same text. Of several columns with labels, the last is scored.
    """
    require_one_stdin(spans, gold)
    return _score_spans(open_spans(spans, encoding), open_spans(gold, encoding), jobs)


def score_against_gold(
    found: File, gold: File, gold_from_one: bool, encoding: str, jobs: int | None
) -> LinkScores | SpanScores:
    """Links or spans, whichever the gold file holds."""
    require_one_stdin(found, gold)
    if holds_spans(lines := open_spans(gold, encoding)):
        if gold_from_one:
            raise OptionError(f"--gold-from-one is for links, but {lines.name} has labels or tags")
        return _score_spans(open_spans(found, encoding), lines, jobs)
    return _score_links(LineReader(found, encoding), lines, gold_from_one, jobs)


def _score_spans(found: LineReader, gold: LineReader, jobs: int | None) -> SpanScores:
    forms = [form_of(found), form_of(gold)]
    readers = list(map(Form.reader, forms, (found, gold)))
    with Workers(jobs) as workers:
        counts = sum(workers.map(partial(count_spans, forms), read_together(readers)), Counter[str]())
    if not counts["gold"]:
        raise InputError(gold.name, None, "there is no labelled span, and no pair of tags, to measure recall with")
    return span_scores(counts, readers[0].taken)


def _score_links(links: LineReader, gold: LineReader, gold_from_one: bool, jobs: int | None) -> LinkScores:
    readers = [links_reader(links), links_reader(gold, gold_from_one)]
    counts = LinkCounts()
    with Workers(jobs) as workers:
        for more in workers.map(partial(count_links, gold_from_one), read_together(readers)):
            counts.add(more)
    if not counts.sure:
        raise InputError(gold.name, None, "there is no sure link, such as 1-2, to measure recall with")
    if counts.sure >= _LINKS_TO_JUDGE_COUNTING and not counts.gold_at_zero and not gold_from_one:
        warn(f"{gold.name}: no gold link has a position 0; if they are counted from 1, pass --gold-from-one")
    return counts.scores(readers[0].taken)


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
