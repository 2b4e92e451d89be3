"""A raw message as the sentences that are searched, each with the words whose translation is fixed."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from reordertools.base.formats.spans.tags import MAX_SPANS, TOO_DEEP, TOO_MANY
from reordertools.text.scripts import UNKNOWN
from reordertools.text.sentences import Sentence
from reordertools.text.splitting import has_segmenter
from reordertools.text.tokens import WordSplitter, escape, is_punctuation
from reordertools.translation.interfaces import Forced, Message
from .casing import Casing, Style
from .finishing import Fixed
from .folder import Description
from .layout import Cell, cells_in, unwrapped
from .markup import Markup
from .overrides import Glossary, Term
from .protected import Protection, is_ordered, protection_for
from .quotes import with_quotes_apart
from .searching import Query


class Segment(NamedTuple):
    sentence: Sentence  # its spans are in the line's plain text
    starts_cell: bool
    fixed: dict[int, Fixed]  # by the position of the first word
    style: Style
    query: Query | None  # None if it has nothing to translate

    @property
    def span(self) -> tuple[int, int]:
        return self.sentence.spans[0][0], self.sentence.spans[-1][1]


class Line(NamedTuple):
    message: Message
    markup: Markup
    text: str  # plain and unwrapped
    protection: Protection
    segments: list[Segment]

    @property
    def queries(self) -> list[Query]:
        return [segment.query for segment in self.segments if segment.query]

    def why_too_large(self) -> str | None:
        """Placing a sentence's tags takes their number times its length."""
        if self.markup.is_too_deep:
            return TOO_DEEP
        if len(self.markup.marks) <= MAX_SPANS:
            return None
        offsets = [mark.offset for mark in self.markup.marks if not mark.is_closing]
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

    def line(self, message: Message) -> Line:
        markup = Markup(message.text, self._described.is_xml)
        text, protection = unwrapped(markup.plain.text), protection_for(self._language, message.formats)
        cells = cells_in(text, markup, protection)
        return Line(message, markup, text, protection, [x for y in cells for x in self._segments(message, text, y)])

    def _segments(self, message: Message, text: str, cell: Cell) -> Iterator[Segment]:
        whole = Sentence.of(text, self._splitter, (cell.start, cell.end), cell.protected)
        if text.find("'", cell.start, cell.end) >= 0:
            whole = with_quotes_apart(whole, text, cell.protected)
        fixed = {start: Fixed(end, text[start:end], is_term=False, is_copy=True) for start, end in cell.protected}
        inner: set[int] = set()
        if self._glossary and (terms := self._terms(text, cell)):
            inner = {at for term in terms for at in range(term.start + 1, term.end)}
            whole = whole.cut(text, _cuts_for(text, terms))
            fixed |= {term.start: self._fixed_term(text, term) for term in terms}
        for at, sentence in enumerate(whole.parts(inner) if whole.words else ()):
            yield self._segment(message, sentence, not at, fixed)

    def _terms(self, text: str, cell: Cell) -> list[Term]:
        barred = {at for start, end in cell.protected for at in range(start + 1, end)}
        return self._glossary.terms_in(text, cell.start, cell.end, barred)

    def _fixed_term(self, text: str, term: Term) -> Fixed:
        if term.translation is None:
            return Fixed(term.end, text[term.start : term.end], is_term=True, is_copy=True)
        translation = self._casing.as_usual(term.translation) if term.is_capitalised else term.translation
        return Fixed(term.end, translation, is_term=True, is_copy=False)

    def _segment(self, message: Message, sentence: Sentence, starts_cell: bool, by_offset: dict[int, Fixed]) -> Segment:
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
            return Segment(sentence, starts_cell, fixed, Style(), None)
        tokens, style = self._casing.searched(words, copied)
        ordered = {first for first, one in fixed.items() if is_ordered(one.text)}
        return Segment(sentence, starts_cell, fixed, style, Query(message.number, tokens, forced, ordered))

    def _target_tokens(self, fixed: Fixed) -> list[str]:
        """A term is cut as the corpus was, so that the model knows its words."""
        if not fixed.is_term:
            return [escape(fixed.text)]
        split = self.target_splitter.plain if self._described.free_signs is None else self.target_splitter.reversible
        return split(fixed.text).line.split() or [escape(fixed.text)]


def _cuts_for(text: str, terms: Sequence[Term]) -> set[int]:
    """Where tokens must end: at a term's ends, and beyond a hyphen there."""
    cuts = {at for term in terms for at in (term.start, term.end)}
    cuts.update(term.start - 1 for term in terms if text.endswith("-", 0, term.start))
    return cuts | {term.end + 1 for term in terms if text.startswith("-", term.end)}
