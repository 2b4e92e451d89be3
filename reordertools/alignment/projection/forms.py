"""Telling the forms of the source and the target by their first lines, and the form with labels in columns."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from reordertools.base.errors import InputError, warn
from reordertools.base.formats._links import Links
from reordertools.base.formats._text import parse_text
from reordertools.base.formats.spans.columns import Columns, Layout, as_columns, layout_of, sentence_lines, with_scheme
from reordertools.base.formats.spans.files import COLUMNS, LINES, Form, form_of
from reordertools.base.formats.spans.json_lines import Record
from reordertools.base.formats.spans.labels import Numbers, TokenSpans
from reordertools.base.formats.spans.tags import parse_tagged
from reordertools.base.io.blocks import BLOCK_BYTES, Block, LineReader, Reader
from reordertools.text.rawness import LINES_JUDGED, warn_if_raw
from reordertools.text.scripts import is_unsegmented
from ._candidates import Evidence
from .choice import NO_PLACE, Flags, Outcomes, PairEvidence, Source, choose

_MOST_TOKENS = 100  # in the usual sentence of a file in columns
BROKEN_LABELS = "labels that break the file's scheme; as in conlleval, one that continues no span begins a new one"


def open_forms(
    source: LineReader, target: LineReader, languages: tuple[str, str], columns: tuple[int, int] | None, is_utf16: bool
) -> tuple[Source, list[Reader]]:
    """How to read a chunk, and the two readers that give the chunks."""
    form, target_form = form_of(source, columns, is_utf16), form_of(target)
    if target_form.name not in (form.name, LINES):
        cause = f"this is {target_form.name}, but the source is {form.name}; give one sentence on each line"
        raise InputError(target.name, 1, cause)
    if form.layout and form.layout.other_labels:
        numbers = " and ".join(str(at + 1) for at in (*form.layout.other_labels, form.layout.label or 0))
        example = f"--columns {form.layout.token + 1},{form.layout.other_labels[0] + 1}"
        raise InputError(source.name, 1, f"the columns {numbers} have labels; choose one, as in {example}")
    if form.layout:
        layout = _target_layout(source, form.layout, target, columns)
        lines = [] if layout else _first_texts(target, Form(LINES))
        segment = _segmenter(languages[1], lines) if is_unsegmented(lines) else None
        warn_if_raw([] if layout or segment else [target])
        source_form = ColumnSource(with_scheme(source, form.layout), layout, segment)
        return source_form, [form.reader(source), Form(COLUMNS, layout).reader(target)]
    # These bring the tokenisers, which columns need not wait for.
    from reordertools.text.tokenizer import tokenizer_for
    from .raw_forms import JsonSource, TaggedSource

    if form.json and form.json.tokens and (others := form.json.tokens.others):
        warn(f"{source.name}: left out, because they describe the source's tokens: {', '.join(others)}")
    source_lines, target_lines = _first_texts(source, form), _first_texts(target, target_form)
    tokenizers = tokenizer_for(languages[0], source_lines), tokenizer_for(languages[1], target_lines)
    raw = JsonSource(tokenizers, form.json, target_form.json) if form.json else TaggedSource(tokenizers)
    return raw, [source, target]


def _segmenter(language: str, first_lines: list[str]) -> Callable[[str], str]:
    from reordertools.text.tokenizer import tokenizer_for

    cut = tokenizer_for(language, first_lines)
    return lambda line: " ".join(line[start:end] for _, start, end in cut(line))


def _first_texts(file: LineReader, form: Form) -> list[str]:
    lines = enumerate(file.first_lines()[:LINES_JUDGED], 1)
    return [Record(file.name, at, line, form.json).text if form.json else parse_tagged(line)[0] for at, line in lines]


def _target_layout(
    source: LineReader, given: Layout, target: LineReader, columns: tuple[int, int] | None
) -> Layout | None:
    """The target's columns, or None if it has a sentence on each line.

    Short sentences can look like columns. Then blank lines show it, or the source's number of sentences does.
    """
    if not (layout := layout_of(target)):
        return None
    if columns and layout.width == given.width:
        layout = layout._replace(token=given.token)
    is_clear = layout.label is not None or layout.separator == "\t"
    layout = layout._replace(label=None)
    if is_clear:
        return layout
    sentences, lines = _count_sentences(target, layout), target.peek().count(b"\n")
    if source.ends_within(BLOCK_BYTES) and target.ends_within(BLOCK_BYTES):
        wanted = _count_sentences(source, given)
        if wanted in (sentences, lines):
            return None if wanted == lines else layout
    return layout if _MOST_TOKENS * (sentences - 1) > lines else None


def _count_sentences(file: LineReader, layout: Layout) -> int:
    return len(sentence_lines(layout.roles(file.peek().replace(b"\r\n", b"\n")))[0])


class ColumnSource(NamedTuple):
    layout: Layout
    target_layout: Layout | None
    segment: Callable[[str], str] | None  # for target lines that have no spaces between their words

    def pairs(self, source: Block, target: Block, needs_all_words: bool) -> "ColumnPairs":
        return ColumnPairs(self, source, target)


class ColumnPairs:
    """Such sentences are quick to align, so a chunk's spans are handled together, as arrays."""

    def __init__(self, form: ColumnSource, source: Block, target: Block) -> None:
        self._form, self._source = form, Columns(source, form.layout)
        self._target = form.target_layout and Columns(target, form.target_layout)
        if self._target:
            tokens = self._target.tokens
        else:
            data = Block.of(map(form.segment, target.lines())).data if form.segment else target.data
            tokens = parse_text(target._replace(data=data))
            tokens.refuse_bytes(b"\t", "the line has a tab, which would break the columns; put a space there")
        self.words = self._source.tokens, tokens
        self._bounds: Numbers = np.append(0, np.cumsum(tokens.lengths(), dtype=np.intp))
        self._spans = self._source.labels.spans()
        self._sentences = self._source.labels.sentences_of(self._spans.starts)
        self._starts, self._ends = (edges - self._source.bounds[self._sentences] for edges in self._spans[:2])
        self.has_spans = np.bincount(self._sentences, minlength=len(tokens)) > 0

    def faults(self) -> Iterator[tuple[int, str]]:
        return ((int(at), BROKEN_LABELS) for at in self._source.labels.broken(self._form.layout.scheme))

    def links_count_spaces(self, links: Links) -> bool:
        return False

    def between_words(self, links: Links, count_spaces: bool) -> list[list[tuple[int, int]]]:
        links.require_within(*(side.lengths() for side in self.words))
        return list(links)

    def project(self, evidence: Evidence) -> Outcomes:
        chosen = evidence.best(self._sentences, self._starts, self._ends)
        for sentence in self._with_overlaps(chosen):
            own = slice(*np.searchsorted(self._sentences, [sentence, sentence + 1]))
            spans = list(zip(self._starts[own].tolist(), self._ends[own].tolist(), strict=True))
            chosen[own] = [choice or (0, 0, 0, 0) for choice in choose(PairEvidence(evidence, sentence), spans)]
        confidences = np.where(chosen["score"] > 0, chosen["confidence"], NO_PLACE)
        return Outcomes(self._sentences, confidences, self._describe, lambda kept: self._write(chosen, kept))

    def _placed(self, chosen: NDArray[np.void]) -> tuple[TokenSpans, Numbers]:
        """The target's spans in order, and their sentences."""
        starts, ends = (chosen[edge] + self._bounds[self._sentences] for edge in ("start", "end"))
        placed = np.flatnonzero(chosen["score"] > 0)
        placed = placed[np.argsort(starts[placed], kind="stable")]
        return TokenSpans(starts[placed], ends[placed], self._spans.types[placed]), self._sentences[placed]

    def _with_overlaps(self, chosen: NDArray[np.void]) -> set[int]:
        spans, sentences = self._placed(chosen)
        return set(sentences[1:][spans.starts[1:] < spans.ends[:-1]].tolist())

    def _describe(self, span: int) -> tuple[str, str]:
        tokens = self.words[0][self._sentences[span]][self._starts[span] : self._ends[span]]
        return " ".join(tokens), self._source.labels.type_names[self._spans.types[span]]

    def _write(self, chosen: NDArray[np.void], kept: Flags) -> bytes:
        layout, own = self._form.layout, self._form.target_layout
        labels = self._source.labels.of_spans(self._placed(chosen)[0], self._bounds, layout.scheme)
        if not self._target or not own:
            return as_columns(self.words[1], labels, layout.separator, kept)
        return self._target.with_labels(labels, (own if own.width > 1 else layout).separator, kept)
