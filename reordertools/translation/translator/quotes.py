"""The two ends of a quotation must match. The decoder translates each alone, and so writes `«plan'` or `«plan «`."""

import re
from collections.abc import Sequence

from reordertools.base.formats.subwords import JOINER
from reordertools.text.offsets import Span
from reordertools.text.sentences import Sentence

# Where a mark is in several pairs, the commonest comes first.
_PAIRS = ("«»", "“”", "„“", "‘’", "‚‘", "‹›", "「」", "『』", "»«", "›‹", "„”", "””", "»»", '""', "''", "``", "`'")
_MARKS = set("".join(_PAIRS))
_IN_SINGLE_QUOTES = re.compile(r"(?<!\w)(?:`[^`']+'(?!\w)|'(?=\S)[^']+'$)")


def with_quotes_apart(sentence: Sentence, text: str, wholes: Sequence[Span]) -> Sentence:
    """The tokeniser leaves a backtick on its word, and an apostrophe that ends the text. Such a word is unknown."""
    found = _IN_SINGLE_QUOTES.finditer(text, sentence.spans[0][0], sentence.spans[-1][1]) if sentence.words else ()
    if cuts := {at for one in found for at in (one.start() + 1, one.end() - 1)}:
        return sentence.cut(text, cuts.difference(at for start, end in wholes for at in range(start + 1, end)))
    return sentence


def pair_quotes(tokens: list[str], source: Sentence) -> None:
    """A single mark may be an apostrophe, so marks other than `"` count only if the source has as many, in pairs."""
    places = [place for place, token in enumerate(tokens) if token.strip(JOINER) in _MARKS]
    if places and len(places) != 2 * _quotations_in(source):
        places = [place for place in places if tokens[place].strip(JOINER) == '"']
    if len(places) % 2 == 0:
        for opening, closing in zip(places[::2], places[1::2], strict=True):
            tokens[opening], tokens[closing] = _matched((tokens[opening], tokens[closing]))


def _quotations_in(source: Sentence) -> int:
    """0 if they nest, or if a mark has no partner."""
    marks = [at for at, word in enumerate(source.words) if word in _MARKS]
    for opening, closing in zip(marks[::2], marks[1::2], strict=False):
        is_apostrophe = source.words[opening] == "'" and source.joined[opening] and source.words[opening - 1].isalnum()
        if is_apostrophe or source.words[opening] + source.words[closing] not in _PAIRS:
            return 0
    return 0 if len(marks) % 2 else len(marks) // 2


def _matched(ends: Sequence[str]) -> Sequence[str]:
    """A mark that is not ASCII was learned from the target language, and so decides for both."""
    marks = [token.strip(JOINER) for token in ends]
    if "".join(marks) in _PAIRS and _end_of(ends[0]) != 1 and _end_of(ends[1]) != 0:
        return ends
    at = int(marks[0].isascii() and not marks[1].isascii())
    choices = [pair for pair in _PAIRS if marks[at] in pair]
    end = _end_of(ends[at])
    pair = next((pair for pair in choices if end is not None and pair[end] == marks[at]), choices[0])
    joiner = JOINER if JOINER in ends[at] or (marks[at].isascii() and JOINER in ends[1 - at]) else ""
    return pair[0] + joiner, joiner + pair[1]


def _end_of(token: str) -> int | None:
    """Which end of a quotation its joiner shows it to be. French has spaces on both sides of a mark."""
    return None if token.startswith(JOINER) == token.endswith(JOINER) else int(token.startswith(JOINER))
