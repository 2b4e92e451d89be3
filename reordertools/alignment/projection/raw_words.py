"""The words of raw text between which a span may begin or end.

They are the tokeniser's tokens, but a hyphen is a word of its own, and an entity or a placeholder is never cut:

    text     Caf&eacute;-Konto {name}
    tokens   Caf  &  eacute  ;  -Konto  {  name  }
    words    Caf&eacute;  -  Konto  {name}
"""

import html
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

import regex

from reordertools.base.formats.spans.labels import Span
from reordertools.base.formats.spans.tags import ENTITY, TAG
from reordertools.text.tokenizer import Token
from reordertools.text.tokens import bare, escape, is_punctuation
from reordertools.text.verbatim import ANY_PLACEHOLDER

_HYPHEN = regex.compile(r"-(?![\p{M}\u200d])")
# Where a break was lost with a document's tags: `EditDelete`, `ends.Next`, `2.Scope`, `km2`.
_LOST_BREAK = regex.compile(r"(?<=\p{Ll})(?=\p{Lu}|\d)|(?<=[.!?:])(?=\p{L})|(?<=\p{L})(?=[.!?:]\p{L})")


class Words(NamedTuple):
    texts: list[str]  # as the aligner sees them
    places: Sequence[Span]  # in the text
    tokens: Sequence[Span]  # the places of the tokens, which another aligner's links count

    def within(self, start: int, end: int) -> Span:
        """The words that share a character with this stretch of the text. For an empty one, the gap there."""
        first = bisect_right(self.places, start, key=lambda place: place[1])
        return first, max(first, bisect_left(self.places, end, key=lambda place: place[0]) if start < end else first)

    def of_token(self, token: int) -> range:
        return range(token, token + 1) if self.places is self.tokens else range(*self.within(*self.tokens[token]))

    def characters(self, first: int, end: int) -> Span:
        return self.places[first][0], self.places[end - 1][1]


def whole_tokens(tokens: Sequence[Token]) -> Words:
    spans = [(token.start, token.end) for token in tokens]
    return Words([token.text for token in tokens], spans, spans)


def words_in(text: str, tokens: Sequence[Token], more_cuts: Iterable[int] = ()) -> Words:
    cuts = {*more_cuts, *(at for found in (_HYPHEN.finditer(text) if "-" in text else ()) for at in found.span())}
    wholes = list(_wholes(text))
    if not cuts and not wholes:
        return whole_tokens(tokens)
    inside = {at for start, end in wholes for at in range(start + 1, end)}
    spans, places = [(token.start, token.end) for token in tokens], list[Span]()
    for start, end in spans:
        for place in pairwise([start, *(at for at in range(start + 1, end) if at in cuts), end]):
            if places and place[0] in inside:
                place = places.pop()[0], place[1]
            places.append(place)
    known = {(token.start, token.end): token.text for token in tokens}
    texts = [known.get(place) or escape(html.unescape(text[slice(*place)])) or "&" for place in places]
    return Words(texts, places, spans)


def linked_words(source: Words, target: Words, links: Iterable[tuple[int, int]]) -> Iterator[tuple[int, int]]:
    """Links between tokens, as links between their words. Equal words go together, and then like goes with like."""
    for one, other in links:
        sources, targets = source.of_token(one), target.of_token(other)
        if len(sources) == len(targets) == 1:
            yield sources[0], targets[0]
            continue
        if len(sources) > 1 and [source.texts[i] for i in sources] == [target.texts[j] for j in targets]:
            yield from zip(sources, targets, strict=True)
            continue
        pairs = list(product(sources, targets))
        alike = [
            (i, j) for i, j in pairs if is_punctuation(bare(source.texts[i])) == is_punctuation(bare(target.texts[j]))
        ]
        yield from alike or pairs


def lost_breaks_in(text: str) -> list[int]:
    return [found.start() for found in _LOST_BREAK.finditer(text)]


def _wholes(text: str) -> Iterator[Span]:
    """What must not be cut. An entity for a letter takes in the letters beside it, so that it stays in its word."""
    if "&" in text:
        for found in ENTITY.finditer(text):
            start, end = found.span()
            is_letter = regex.fullmatch(r"[\p{L}\p{M}\p{Cf}]+", html.unescape(found[0])) is not None
            before, after = (is_letter and text[at : at + 1].isalnum() for at in (start - 1, end))
            yield start - before, end + after
    if "%" in text or "{" in text:
        yield from (found.span() for found in ANY_PLACEHOLDER.finditer(text))
    if "<" in text:
        yield from (found.span() for found in TAG.finditer(text))
