"""Brackets and quotation marks, which must match and stay around their words.

The decoder sees them, because it has learned which marks the target language uses, and where its commas go. But it
translates each mark alone, and so may write `«plan'` or `«»plan`. A pair that it misplaces is removed, and is projected
as a pair of tags is.
"""

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

import regex

from reordertools.base.formats.subwords import JOINER
from reordertools.text.offsets import Span
from reordertools.text.scripts import WITHOUT_SPACES
from reordertools.text.sentences import Sentence
from reordertools.translation.interfaces import Link
from .protected import WORD_CHARACTER

# Where a mark is in several pairs, the commonest comes first.
_PAIRS = ("«»", "“”", "„“", "‘’", "‚‘", "‹›", "「」", "『』", "»«", "›‹", "„”", "””", "»»", '""', "''", "``", "`'")
_BRACKET_PAIRS = ("()", "[]", "（）", "［］")
BRACKETS, _MARKS = frozenset("".join(_BRACKET_PAIRS)), frozenset("".join(_PAIRS))
_WIDE = {"()": "（）", '""': "「」"}
_NARROW = {"（）": "()", "［］": "[]", "「」": '""', "『』": '""'}
_ALL_PAIRS = {*_PAIRS, *_BRACKET_PAIRS}
_OPENING = {pair[0] for pair in _ALL_PAIRS}
_ANY_MARK = re.compile(f"[{re.escape(''.join(BRACKETS | _MARKS))}]")
_IN_A_WORD = regex.compile(WORD_CHARACTER, regex.V1)
_DEEPEST = 8
_LONGEST_NAME = 4  # in words; a longer enclosure holds a clause, whose words the decoder may mix with others
# Links are not exact, so this share of an enclosure's words may seem to be on the wrong side. Both were tuned for BLEU.
_MISPLACED_IN_A_NAME, _MISPLACED_IN_A_CLAUSE = 0.25, 0.75


class Enclosure(NamedTuple):
    """A pair of marks that is still to be projected."""

    start: int  # of the source text between the marks
    end: int
    opening: str
    closing: str
    is_scattered: bool  # other words have come between the words of a short quotation, so projecting it would not do


def enclosures_in(text: str) -> tuple[list[Span], list[int]]:
    """Return the offsets of the two marks of each pair, in order, and those of the marks without a partner."""
    pairs, unclosed, unpaired = [], list[int](), []
    for at in (found.start() for found in _ANY_MARK.finditer(text)):
        can_open, can_close = _sides_of(text, at)
        innermost = range(len(unclosed) - 1, -1, -1)[:_DEEPEST] if can_close else ()
        depth = next((one for one in innermost if text[unclosed[one]] + text[at] in _ALL_PAIRS), None)
        if depth is not None:
            pairs.append((unclosed[depth], at))
            unpaired += unclosed[depth + 1 :]
            del unclosed[depth:]
        elif can_open:
            unclosed.append(at)
        elif text[at] not in "'’`":
            unpaired.append(at)
    return sorted(pairs), unpaired + unclosed


def _sides_of(text: str, at: int) -> tuple[bool, bool]:
    """Whether this mark can open a pair, and whether it can close one. An apostrophe can do neither."""
    mark, before, after = text[at], text[max(at - 1, 0) : at].strip(), text[at + 1 : at + 2].strip()
    if mark in "'’`":
        opens = mark != "’" and bool(after) and not _IN_A_WORD.match(before)
        return opens, bool(before) and not _IN_A_WORD.match(after)
    return mark in _OPENING and (mark != '"' or bool(after) or not before), mark != '"' or bool(before) or not after


def misplaced(
    source: Sentence, marks: Sequence[Span], language: str, text: str, spans: Sequence[Span], links: Sequence[Link]
) -> tuple[set[int], list[Enclosure]]:
    """Return the target words to remove, and the pairs to project instead. `marks` are the positions of the source's.

    The translation is a `text` in this `language`, with the `spans` of its words and their `links` to the source's.
    """
    if not marks and not _ANY_MARK.search(text):
        return set(), []
    words = [text[start:end] for start, end in spans]
    places = {start: at for at, (start, end) in enumerate(spans) if end == start + 1}
    found, unpaired = enclosures_in(text)
    free = [(places[one], places[other]) for one, other in found if one in places and other in places]
    # A mark without a partner is a stray, unless the source has one of its kind too.
    paired = {at for pair in marks for at in pair}
    lone = {_kind_of(word) for at, word in enumerate(source.words) if at not in paired}
    strays = {places[at] for at in unpaired if at in places and _kind_of(text[at]) not in lone}
    removed, enclosures = {place for place in strays if words[place] in BRACKETS}, []
    if not marks:
        removed.update(place for pair in free if pair[0] + 1 == pair[1] for place in pair)
    content = [(at, place) for at, place in links if any(map(str.isalnum, words[place]))]
    for first, last in marks:
        kind, inside = _kind_of(source.words[first]), {place for at, place in content if first < at < last}
        outside = {place for _, place in content} - inside
        is_clause = last - first > _LONGEST_NAME + 1
        share = _MISPLACED_IN_A_CLAUSE if is_clause else _MISPLACED_IN_A_NAME
        if pair := next((x for x in free if words[x[0]] in kind and _encloses(x, inside, outside, share)), None):
            free.remove(pair)
        elif any(map(str.isalnum, "".join(source.words[first:last]))):
            linked = {place for at, place in links if at in (first, last)}
            own = strays.union(linked, *(pair for pair in free if not linked.isdisjoint(pair)))
            removed |= (own := {place for place in own if words[place] in kind})
            if inside:
                style = _style([words[x] for x in sorted(own)], source.words[first] + source.words[last], language)
                hull = min(inside) - 1, max(inside) + 1
                is_scattered = kind is _MARKS and not is_clause and not _encloses(hull, inside, outside, share)
                enclosures.append(Enclosure(source.spans[first][1], source.spans[last][0], *style, is_scattered))
    return removed, enclosures


def _kind_of(word: str) -> frozenset[str]:
    return BRACKETS if word in BRACKETS else _MARKS if word in _MARKS else frozenset()


def _encloses(pair: Span, inside: Collection[int], outside: Collection[int], share: float) -> bool:
    if not inside or max(inside) < pair[0] or pair[1] < min(inside):
        return False
    errors = sum(not pair[0] < place < pair[1] for place in inside) + sum(pair[0] < one < pair[1] for one in outside)
    return errors <= share * len(inside)


def _style(decoded: Sequence[str], source: str, language: str) -> tuple[str, str]:
    """The marks that the decoder chose, or else the source's, in the width that the language uses."""
    source = (_WIDE if language in WITHOUT_SPACES else _NARROW).get(source, source)
    mark = max(decoded, default="")  # one that is not ASCII was learned from the target language
    choices = (pair for pair in ("".join(decoded), source, *_PAIRS, *_BRACKET_PAIRS) if pair in _ALL_PAIRS)
    opening, closing = list(next(pair for pair in choices if mark in pair))
    return opening, closing


def pair_quotes(tokens: list[str], source: Sentence, marks: Sequence[Span]) -> None:
    """A single mark may be an apostrophe, so marks other than `"` count only if the source has as many, not nested."""
    places = [place for place, token in enumerate(tokens) if token.strip(JOINER) in _MARKS]
    ends = [at for pair in marks for at in pair if source.words[at] in _MARKS]
    if places and (len(places) != len(ends) or ends != sorted(ends)):
        places = [place for place in places if tokens[place].strip(JOINER) == '"']
    if len(places) % 2 == 0:
        for opening, closing in zip(places[::2], places[1::2], strict=True):
            tokens[opening], tokens[closing] = _matched((tokens[opening], tokens[closing]))


def _matched(ends: Sequence[str]) -> Sequence[str]:
    """A mark that is not ASCII was learned from the target language, and so decides for both."""
    marks = [token.strip(JOINER) for token in ends]
    if "".join(marks) in _PAIRS and list(map(_end_of, ends)) in ([0, 1], [None, None]):
        return ends
    at = int(marks[0].isascii() and not marks[1].isascii())
    choices = [pair for pair in _PAIRS if marks[at] in pair]
    end = _end_of(ends[at])
    pair = next((pair for pair in choices if end is not None and pair[end] == marks[at]), choices[0])
    is_joined = JOINER in ends[at] or (marks[0].isascii() == marks[1].isascii() and JOINER in ends[1 - at])
    joiner = JOINER if is_joined else ""
    return pair[0] + joiner, joiner + pair[1]


def _end_of(token: str) -> int | None:
    """Which end of a quotation its joiner shows it to be. French has spaces on both sides of a mark."""
    return None if token.startswith(JOINER) == token.endswith(JOINER) else int(token.startswith(JOINER))
