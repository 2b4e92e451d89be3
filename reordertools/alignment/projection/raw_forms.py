"""The two forms of raw text: JSON Lines with spans, and lines with tags."""

import html
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate, compress
from typing import NamedTuple

import numpy as np

from reordertools.base.formats._links import Links
from reordertools.base.formats._text import parse_text
from reordertools.base.formats.spans.files import without_whitespace
from reordertools.base.formats.spans.json_lines import Document, JsonLayout, Record
from reordertools.base.formats.spans.json_output import Placed, translated
from reordertools.base.formats.spans.labels import LabelledSpan
from reordertools.base.formats.spans.tags import (
    MAX_NESTING,
    MAX_SPANS,
    TAG,
    TOO_DEEP,
    TOO_MANY,
    UNESCAPED,
    Tag,
    parse_tagged,
)
from reordertools.base.io.blocks import Block
from reordertools.text.offsets import Edit, Edited
from reordertools.text.tokenizer import LineTokenizer, at_spaces
from ._candidates import Evidence
from .choice import NO_PLACE, Flags, Outcomes, PairEvidence, choose
from .raw_words import Words, linked_words, lost_breaks_in, whole_tokens, words_in
from .tagging import Tagger

UNBALANCED_TAGS = "a tag without its partner, or pairs that cross; each such tag is placed alone"
_LEAST_TELLING_PAIRS = 5
_NO_WORDS = Words([], [], []), Words([], [], [])

_Tokenizers = tuple[LineTokenizer, LineTokenizer]
_Outcome = tuple[LabelledSpan, float | None]  # with its confidence, or None if it was not projected


class Pair(ABC):
    text: str  # of the source
    target: str
    has_spans: bool
    needs_words: bool
    fault: str | None = None
    dropped_relations = 0

    @abstractmethod
    def words(self) -> tuple[Words, Words]: ...

    @abstractmethod
    def projected(self, source: Words, target: Words, evidence: PairEvidence) -> tuple[str, list[_Outcome]]:
        """The output's line, and what became of each span."""


class RawPairs:
    def __init__(self, pairs: Iterable[Pair], needs_all_words: bool) -> None:
        """Tokenising takes most of the time, so a pair without spans gets no words unless they are needed."""
        self._pairs = list(pairs)
        self._words = [pair.words() if pair.needs_words or needs_all_words else _NO_WORDS for pair in self._pairs]
        source, target = (parse_text(Block.of(" ".join(pair[side].texts) for pair in self._words)) for side in (0, 1))
        self.words = source, target
        self.has_spans = np.array([pair.has_spans for pair in self._pairs], bool)

    def faults(self) -> Iterator[tuple[int, str]]:
        return ((at, pair.fault) for at, pair in enumerate(self._pairs) if pair.fault)

    def between_words(self, links: Links, count_spaces: bool) -> list[list[tuple[int, int]]]:
        words = self._with_tokens_at_spaces() if count_spaces else self._words
        links.require_within(*([len(pair[side].tokens) for pair in words] for side in (0, 1)))
        return [list(linked_words(*pair, given)) for pair, given in zip(words, links, strict=True)]

    def links_count_spaces(self, links: Links) -> bool:
        """Links between our tokens would soon pass the number of those between spaces, as for a last full stop."""
        telling = 0
        for ours, spaced, given in zip(self._words, self._with_tokens_at_spaces(), links, strict=True):
            if any(link[side] >= len(spaced[side].tokens) for link in given for side in (0, 1)):
                return False
            telling += bool(given) and any(len(ours[side].tokens) > len(spaced[side].tokens) for side in (0, 1))
        return telling >= _LEAST_TELLING_PAIRS

    def _with_tokens_at_spaces(self) -> list[tuple[Words, Words]]:
        def at_the_spaces(words: Words, text: str) -> Words:
            return words._replace(tokens=[token[1:] for token in at_spaces(text)])

        both = zip(self._words, self._pairs, strict=True)
        return [(at_the_spaces(words[0], pair.text), at_the_spaces(words[1], pair.target)) for words, pair in both]

    def project(self, evidence: Evidence) -> Outcomes:
        done = [pair.projected(*self._words[at], PairEvidence(evidence, at)) for at, pair in enumerate(self._pairs)]
        spans = [(at, *outcome) for at, (_, outcomes) in enumerate(done) for outcome in outcomes]

        def describe(number: int) -> tuple[str, str]:
            sentence, (start, end, label), _ = spans[number]
            return self._pairs[sentence].text[start:end], label

        def write(kept: Flags) -> bytes:
            return Block.of(line for line, _ in compress(done, kept)).data

        confidences = np.array([NO_PLACE if confidence is None else confidence for *_, confidence in spans], float)
        relations = sum(pair.dropped_relations for pair in self._pairs)
        return Outcomes(np.array([at for at, *_ in spans], np.intp), confidences, describe, write, relations)


class JsonPair(Pair):
    def __init__(self, document: Document, target: str, tokenizers: _Tokenizers) -> None:
        self._document, self.target, self._tokenizers = document, target, tokenizers
        self.text, self.has_spans = document.text, bool(document.spans)
        self.needs_words = self.has_spans or document.tokens is not None or "tokens" in document.top

    def words(self) -> tuple[Words, Words]:
        source, target = self._tokenizers[0](self.text), self._tokenizers[1](self.target)
        if self._document.token_spans:  # the target's tokens are written, so a hyphen must not split them
            return words_in(self.text, source), whole_tokens(target)
        return words_in(self.text, source), words_in(self.target, target)

    def projected(self, source: Words, target: Words, evidence: PairEvidence) -> tuple[str, list[_Outcome]]:
        """Spans with the same offsets get the same place."""
        trimmed = {span[:2]: without_whitespace(span, self.text) for span in self._document.spans}
        spans = list(trimmed.values())
        overlapping = [{at for at in range(own) if _overlap(spans[at], span)} for own, span in enumerate(spans)]
        chosen = choose(evidence, [source.within(*span[:2]) for span in spans], overlapping)
        choices = zip(trimmed, chosen, strict=True)
        placed = {span: Placed(target.characters(it.start, it.end), it.confidence) for span, it in choices if it}
        line, self.dropped_relations = translated(self._document, self.target, target.places, placed)
        confidences = {span: place.confidence for span, place in placed.items()}
        return line, [(span, confidences.get(span[:2])) for span in self._document.spans]


def _overlap(one: LabelledSpan, other: LabelledSpan) -> bool:
    return one.start < other.end and other.start < one.end


class TaggedPair(Pair):
    def __init__(self, text: str, root: Tag, target: str, escapes: Sequence[Edit], tokenizers: _Tokenizers) -> None:
        self._root, self.target, self._tokenizers = root, target, tokenizers
        self.text, self._escapes = text, escapes
        self.has_spans = self.needs_words = bool(root.children)
        if any(tag.is_unbalanced for tag in root.descendants()):
            self.fault = UNBALANCED_TAGS

    def words(self) -> tuple[Words, Words]:
        """If a tag parts one of the source's tokens, the target has probably lost a break there too."""
        text, target, tags = self.text, self.target, list(self._root.descendants())
        tokens, edges = self._tokenizers[0](text), {at for tag in tags for at in (tag.start, tag.end)}
        inside = {at for _, start, end in tokens for at in range(start + 1, end)} if edges else set()
        is_parted = any("-" not in text[at - 1 : at + 1] for at in edges & inside)
        cuts = [*(tag.start for tag in tags if not tag.closing), *(lost_breaks_in(text) if is_parted else ())]
        target_cuts = lost_breaks_in(target) if is_parted else ()
        return words_in(text, tokens, cuts), words_in(target, self._tokenizers[1](target), target_cuts)

    def projected(self, source: Words, target: Words, evidence: PairEvidence) -> tuple[str, list[_Outcome]]:
        tagger = Tagger(evidence, source, target, self.target)
        edits = [*(tagger.insertions(self._root) if self.has_spans else ()), *self._escapes]
        line = Edited(self.target, sorted(edits, key=lambda edit: edit[:2])).text
        return line, sorted(tagger.outcomes, key=lambda outcome: (outcome[0].start, -outcome[0].end))


class JsonSource(NamedTuple):
    tokenizers: _Tokenizers
    layout: JsonLayout
    target_layout: JsonLayout | None  # None if the target is lines of text

    def pairs(self, source: Block, target: Block, needs_all_words: bool) -> RawPairs:
        texts = target.lines()
        if layout := self.target_layout:
            texts = [Record(target.name, *line, layout).text for line in zip(target.numbers, texts, strict=True)]
        documents = [Document(source.name, *x, self.layout) for x in zip(source.numbers, source.lines(), strict=True)]
        for index, document in enumerate(documents):
            if cause := _why_too_many(document.spans):
                raise source.error(index, cause)
        return RawPairs(
            (JsonPair(*pair, self.tokenizers) for pair in zip(documents, texts, strict=True)), needs_all_words
        )


def _why_too_many(spans: Sequence[LabelledSpan]) -> str | None:
    """Choosing places takes the square of the spans' number, and long spans that overlap take the most."""
    if len(spans) > MAX_SPANS:
        return TOO_MANY
    edges = sorted(edge for span in spans for edge in ((span.start, 1), (span.end, -1)))
    if max(accumulate(step for _, step in edges), default=0) > MAX_NESTING:
        return f"more than {MAX_NESTING} spans overlap in one place, which is the limit; project them in several runs"
    return None


class TaggedSource(NamedTuple):
    tokenizers: _Tokenizers

    def pairs(self, source: Block, target: Block, needs_all_words: bool) -> RawPairs:
        pairs = []
        for index, (line, translation) in enumerate(zip(source.lines(), target.lines(), strict=True)):
            present = list(parse_tagged(translation)[1].descendants())
            if any(tag.closing for tag in present):
                raise target.error(index, "the target has tags already; give it without them")
            # What both sides have, such as `<Enter>`, is text.
            text, root = parse_tagged(line, {tag.opening for tag in present})
            if root.is_too_deep or sum(1 for _ in root.descendants()) > MAX_SPANS:
                raise source.error(index, TOO_DEEP if root.is_too_deep else TOO_MANY)
            pairs.append(TaggedPair(text, root, translation, _escapes(line, translation), self.tokenizers))
        return RawPairs(pairs, needs_all_words)


def _escapes(source: str, target: str) -> list[Edit]:
    """If the source is XML, escape what would not be. A tag that the source has too is well formed already."""
    if not (found := list(UNESCAPED.finditer(target))) or UNESCAPED.search(TAG.sub("", source)):
        return []
    shared = {at for tag in TAG.finditer(target) if tag[0] in source for at in range(*tag.span())}
    return [(*one.span(), html.escape(one[0])) for one in found if one.start() not in shared]
