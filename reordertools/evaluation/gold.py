"""`reorder-score --gold`: compare links or labelled spans with those that people made.

The alignment error rate is Och and Ney's (2003). Spans are counted as conlleval and seqeval count them.
"""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial

from reordertools.base import options
from reordertools.base.declarations import checked
from reordertools.base.errors import InputError, OptionError, warn
from reordertools.base.formats._links import parse_links
from reordertools.base.formats.links import links_reader, parse_gold
from reordertools.base.formats.spans.files import Form, form_of, holds_spans, open_spans
from reordertools.base.io.blocks import Block, LineReader, read_together
from reordertools.base.io.streams import File, require_one_stdin
from reordertools.base.runtime.workers import Workers

_LINKS_TO_JUDGE_COUNTING = 20


@dataclass(frozen=True)
class SpanScores:
    """Out of 100. A span is right if its label and both its ends are those of a gold span."""

    precision: float
    recall: float
    f1: float
    spans: int
    gold: int
    sentences: int


def count_spans(forms: Sequence[Form], chunk: Sequence[Block]) -> Counter[str]:
    """How many spans are `found`, `gold` and `right`. The chunk has the found ones first."""
    counts: Counter[str] = Counter()
    for found, gold in zip(*map(Form.labelled, forms, chunk), strict=True):
        if found.text != gold.text:
            cause = f"the text is not that at {chunk[1].name}:{gold.line}; score the labels of that very text"
            raise InputError(chunk[0].name, found.line, cause)
        right = Counter(found.spans) & Counter(gold.spans)
        counts.update(found=len(found.spans), gold=len(gold.spans), right=right.total())
    return counts


@dataclass(frozen=True)
class LinkScores:
    """Out of 100, over the links of all sentence pairs together. `aer` is the alignment error rate."""

    precision: float
    recall: float
    aer: float
    sentences: int


def count_links(gold_from_one: bool, chunk: tuple[Block, ...]) -> Counter[str]:
    """Count Och and Ney's sets: A is the links to score, S the sure gold links and P the possible ones."""
    counts: Counter[str] = Counter()
    for links, (sure, possible) in zip(parse_links(chunk[0]), parse_gold(chunk[1], gold_from_one), strict=True):
        counts.update(A=len(links), S=len(sure), A_and_S=len(sure & {*links}), A_and_P=len(possible & {*links}))
        counts["at_zero"] += sum(0 in link for link in possible)  # which shows that the file counts from 0
    return counts


@checked(options.SCORE)
def score_links(
    links: File,
    gold: File,
    *,
    gold_from_one: bool = False,
    encoding: str = options.ENCODING.default,
    jobs: int | None = None,
) -> LinkScores:
    """Score `links` by precision, recall and AER, against sure (`1-2`) and possible (`1p2`) `gold` links."""
    require_one_stdin(links, gold)
    return _score_links(LineReader(links, encoding), LineReader(gold, encoding), gold_from_one, jobs)


@checked(options.SCORE)
def score_spans(
    spans: File, gold: File, *, encoding: str = options.ENCODING.default, jobs: int | None = None, utf16: bool = False
) -> SpanScores:
    """Score labelled spans or pairs of tags by precision, recall and F1, in any form that `project` writes.

    Both files must have the same text. Of several columns with labels, the last is scored.
    With `utf16`, offsets in JSON count UTF-16 units.
    """
    require_one_stdin(spans, gold)
    return _score_spans(open_spans(spans, encoding), open_spans(gold, encoding), utf16, jobs)


def score_against_gold(
    found: File, gold: File, gold_from_one: bool, utf16: bool, encoding: str, jobs: int | None
) -> LinkScores | SpanScores:
    """Links or spans, whichever the gold file holds."""
    require_one_stdin(found, gold)
    if holds_spans(lines := open_spans(gold, encoding)):
        if gold_from_one:
            raise OptionError(f"--gold-from-one is for links, but {lines.name} has labels or tags")
        return _score_spans(open_spans(found, encoding), lines, utf16, jobs)
    return _score_links(LineReader(found, encoding), lines, gold_from_one, jobs)


def _score_spans(found: LineReader, gold: LineReader, utf16: bool, jobs: int | None) -> SpanScores:
    forms = [form_of(file, is_utf16=utf16) for file in (found, gold)]
    readers = list(map(Form.reader, forms, (found, gold)))
    with Workers(jobs) as workers:
        counts = sum(workers.map(partial(count_spans, forms), read_together(readers)), Counter[str]())
    if not counts["gold"]:
        raise InputError(gold.name, None, "there is no labelled span, and no pair of tags, to measure recall with")
    made, true, right = counts["found"], counts["gold"], counts["right"]
    precision, recall = 100 * right / max(made, 1), 100 * right / true
    return SpanScores(precision, recall, 200 * right / (made + true), made, true, readers[0].taken)


def _score_links(links: LineReader, gold: LineReader, gold_from_one: bool, jobs: int | None) -> LinkScores:
    readers = [links_reader(links), links_reader(gold, gold_from_one)]
    with Workers(jobs) as workers:
        counts = sum(workers.map(partial(count_links, gold_from_one), read_together(readers)), Counter[str]())
    if not counts["S"]:
        raise InputError(gold.name, None, "there is no sure link, such as 1-2, to measure recall with")
    if counts["S"] >= _LINKS_TO_JUDGE_COUNTING and not counts["at_zero"] and not gold_from_one:
        warn(f"{gold.name}: no gold link has a position 0; if they are counted from 1, pass --gold-from-one")
    precision = counts["A_and_P"] / max(counts["A"], 1)
    error_rate = 1 - (counts["A_and_S"] + counts["A_and_P"]) / (counts["A"] + counts["S"])
    return LinkScores(100 * precision, 100 * counts["A_and_S"] / counts["S"], 100 * error_rate, readers[0].taken)
