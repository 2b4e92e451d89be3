"""A raw message as the sentences that are searched, each with the words whose translation is fixed."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from reordertools.base.formats.spans.tags import MAX_SPANS, TOO_DEEP, TOO_MANY
from reordertools.text.offsets import Span
from reordertools.text.scripts import UNKNOWN
from reordertools.text.sentences import Sentence
from reordertools.text.splitting import has_segmenter
from reordertools.text.tokens import WordSplitter, escape, is_punctuation
from reordertools.translation.interfaces import Forced, Message
from .casing import Casing, Style
from .finishing import Fixed, Source
from .folder import Description
from .overrides import Glossary, Term
from .searching import Query
from .syntax.accelerators import Accelerator, accelerator_in
from .syntax.format_strings import grammar_for
from .syntax.scanner import Cell, Syntax


class Segment(NamedTuple):
    source: Source  # its spans are in the line's plain text
    query: Query | None  # None if it has nothing to translate
    starts_cell: bool

    @property
    def span(self) -> Span:
        return self.source.sentence.spans[0][0], self.source.sentence.spans[-1][1]


class Line(NamedTuple):
    message: Message
    accelerator: Accelerator | None
    syntax: Syntax  # of the message without its accelerator
    segments: list[Segment]
    failed: frozenset[Span] = frozenset()  # the pieces that did not survive an earlier attempt

    @property
    def queries(self) -> list[Query]:
        return [segment.query for segment in self.segments if segment.query]

    def why_too_large(self) -> str | None:
        """Placing a sentence's tags takes their number times its length."""
        markup = self.syntax.markup
        if markup.is_too_deep:
            return TOO_DEEP
        if len(markup.marks) <= MAX_SPANS:
            return None
        offsets = [mark.offset for mark in markup.marks if not mark.is_closing]
        counts = (bisect_left(offsets, one.span[1]) - bisect_right(offsets, one.span[0]) for one in self.segments)
        return TOO_MANY if max(counts, default=0) > MAX_SPANS else None


class Segmenter:
    def __init__(self, described: Description, splitter: WordSplitter, casing: Casing, glossary: Glossary) -> None:
        self._described, self._casing, self._glossary = described, casing, glossary
        self._language, self._splitter = described.languages["src"], splitter

    @cached_property
    def target_splitter(self) -> WordSplitter:
        """A system needs no segmenter for its target language, so it may have to do without."""
        language = self._described.languages["tgt"]
        return WordSplitter(language if has_segmenter(language) else UNKNOWN, keeps_verbatim=True)

    def syntax(self, text: str, formats: frozenset[str]) -> Syntax:
        return Syntax(text, self._language, grammar_for(self._language, formats), self._described.is_xml)

    def line(self, message: Message) -> Line:
        text = "" if message.is_code else message.text
        if accelerator := accelerator_in(text, self._casing.is_word):
            text = text[: accelerator.start] + text[accelerator.end :]
        return self.split_at(Line(message, accelerator, self.syntax(text, message.formats), []), frozenset())

    def split_at(self, line: Line, failed: frozenset[Span]) -> Line:
        """Return the line with its segments, none of which holds one of the `failed` pieces."""
        cells, text = line.syntax.cells(failed), line.syntax.text
        return line._replace(segments=[x for y in cells for x in self._segments(line.message, text, y)], failed=failed)

    def _segments(self, message: Message, text: str, cell: Cell) -> Iterator[Segment]:
        whole = Sentence.of(text, self._splitter, (cell.start, cell.end), cell.verbatim)
        marks = [(at, at + 1) for pair in cell.enclosures for at in pair]
        if marks and not set(whole.spans).issuperset(marks):  # the tokeniser may take a mark for an apostrophe
            whole = whole.cut(text, {edge for mark in marks for edge in mark})
        fixed = {start: Fixed(end, text[start:end], is_term=False, is_copy=True) for start, end in cell.verbatim}
        inner: set[int] = set()
        if self._glossary and (terms := self._terms(text, cell)):
            inner = {at for term in terms for at in range(term.start + 1, term.end)}
            whole = whole.cut(text, _cuts_for(text, terms))
            fixed |= {term.start: self._fixed_term(text, term) for term in terms}
        for at, sentence in enumerate(whole.parts(inner) if whole.words else ()):
            yield Segment(*self._searched(message, sentence, fixed, cell), starts_cell=not at)

    def _terms(self, text: str, cell: Cell) -> list[Term]:
        barred = {at for start, end in cell.verbatim for at in range(start + 1, end)}
        return self._glossary.terms_in(text, cell.start, cell.end, barred)

    def _fixed_term(self, text: str, term: Term) -> Fixed:
        if term.translation is None:
            return Fixed(term.end, text[term.start : term.end], is_term=True, is_copy=True)
        translation = self._casing.as_usual(term.translation) if term.is_capitalised else term.translation
        return Fixed(term.end, translation, is_term=True, is_copy=False)

    def _searched(
        self, message: Message, sentence: Sentence, by_offset: dict[int, Fixed], cell: Cell
    ) -> tuple[Source, Query | None]:
        words, spans = sentence.words, sentence.spans
        fixed, forced, copied = {}, list[Forced](), set[int]()
        for first, (start, _) in enumerate(spans) if by_offset else ():
            if (one := by_offset.get(start)) and (not forced or forced[-1].end <= first):
                end = next((at for at in range(first + 1, len(spans)) if spans[at][0] >= one.end), len(spans))
                fixed[first] = one
                forced.append(Forced(first, end, self._target_tokens(one), one.is_term))
                copied.update(range(first, end) if one.is_copy else ())
        others = (word for at, word in enumerate(words) if at not in copied)
        if all(is_punctuation(word) and (copied or word.isascii()) for word in others):
            return Source(sentence, fixed, Style(), []), None
        tokens, style = self._casing.searched(words, copied)
        positions = {start: at for at, (start, _) in enumerate(spans)} if cell.enclosures else {}
        marks = [(positions[a], positions[b]) for a, b in cell.enclosures if a in positions and b in positions]
        return Source(sentence, fixed, style, marks), Query(message.number, tokens, forced)

    def _target_tokens(self, fixed: Fixed) -> list[str]:
        """A term is tokenised as the corpus was, so that the model knows its words."""
        if not fixed.is_term:
            return [escape(fixed.text)]
        split = self.target_splitter.plain if self._described.free_signs is None else self.target_splitter.reversible
        return split(fixed.text).line.split() or [escape(fixed.text)]


def _cuts_for(text: str, terms: Sequence[Term]) -> set[int]:
    """Where tokens must end: at a term's ends, and beyond a hyphen there."""
    cuts = {at for term in terms for at in (term.start, term.end)}
    cuts.update(term.start - 1 for term in terms if text.endswith("-", 0, term.start))
    return cuts | {term.end + 1 for term in terms if text.startswith("-", term.end)}
