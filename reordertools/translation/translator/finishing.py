"""Detokenise a decoder's output. What it copied from the source keeps the source's spelling and spacing."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from itertools import compress
from typing import NamedTuple

import regex

from reordertools.base.formats.subwords import JOINER
from reordertools.text.offsets import Span
from reordertools.text.scripts import UNSPACED, WITHOUT_SPACES
from reordertools.text.sentences import Sentence
from reordertools.text.tokens import bare, escape, is_punctuation, join_marked, join_plain, join_reversible, unescape
from reordertools.translation.interfaces import Link
from .casing import Casing, Style, respelt, with_joiners
from .forcing import TargetWord
from .searching import Found
from .syntax.enclosures import Enclosure, misplaced, pair_quotes
from .syntax.format_strings import needs_original

_UNSPACED = regex.compile(f"[{UNSPACED}]")
_SYMBOLS = {escape(sign) for sign in "&<>=+|"}
_LONGEST_RUN = 32  # in tokens; a longer one is looked for in parts, which keeps the time linear


def has_reversible_target(language: str) -> bool:
    """Whether a target in this language gets reversible tokens.

    In Japanese and Chinese nearly every word would have a joiner, which would only split its counts.
    """
    return language not in WITHOUT_SPACES


def free_signs_in(lines: Iterable[str]) -> list[str]:
    """The punctuation that reversible text has without a joiner."""
    tokens = {token for line in lines for token in line.split()}
    return sorted(token for token in tokens if JOINER not in token and is_punctuation(bare(token)))


class Fixed(NamedTuple):
    """A source span whose translation is fixed: a placeholder or the like, or a glossary term."""

    end: int  # in characters
    text: str  # that the translation gets
    is_term: bool
    is_copy: bool


class Source(NamedTuple):
    """A source sentence, with what its translation takes over from it."""

    sentence: Sentence
    fixed: dict[int, Fixed]  # by the position of the first word
    style: Style
    marks: Sequence[Span]  # the positions of each pair of brackets or quotation marks


class Rendering(NamedTuple):
    """A sentence's translation as plain text."""

    text: str
    spans: list[Span]  # of its words
    links: list[Link]
    enclosures: Sequence[Enclosure] = ()  # that it still lacks


class Finisher:
    def __init__(self, language: str, casing: Casing, free_signs: Collection[str] | None) -> None:
        """`free_signs` is the result of `free_signs_in` if the target's tokens are reversible, and otherwise None."""
        self._language, self._casing = language, casing
        self._free_signs = None if free_signs is None else set(free_signs)

    def __call__(self, found: Found, source: Source, respellings: Mapping[str, str]) -> Rendering:
        words = list(_trusted(found.words, source.sentence, source.fixed, respellings))
        if source.fixed and _is_all_fixed(words, source.sentence):  # a label that is just a term gets no article
            words = [word for word in words if word.is_forced or is_punctuation(bare(word.token))]
        rendering = self._detokenised(words, found.unknown, *source)
        removed, enclosures = misplaced(source.sentence, source.marks, self._language, *rendering[:3])
        if removed:
            words = [word for place, word in enumerate(words) if place not in removed]
            starts = {one.start for one in enclosures}
            marks = [pair for pair in source.marks if source.sentence.spans[pair[0]][1] not in starts]
            rendering = self._detokenised(words, found.unknown, *source._replace(marks=marks))
        return rendering._replace(enclosures=enclosures) if enclosures else rendering

    def _detokenised(
        self,
        words: Sequence[TargetWord],
        unknown: Collection[int],
        source: Sentence,
        fixed: Mapping[int, Fixed],
        style: Style,
        marks: Sequence[Span],
    ) -> Rendering:
        tokens = [word.token for word in words]
        if self._free_signs is not None:
            _space_copied_punctuation(tokens, words, source, self._free_signs)
        pair_quotes(tokens, source, marks)
        if fixed:
            _space_fixed(tokens, words, source)
        _join_copied_runs(tokens, source, fixed)
        tokens = self._casing.restored(tokens, words, style)
        copies = dict(_copies(words, source, fixed, unknown)) if fixed or unknown else {}
        for place, text in copies.items():
            tokens[place] = respelt(tokens[place], text)
        if len(unknown) > 1:
            _join_unknown_words(tokens, words, source, set(unknown))
        if self._free_signs is None:
            wholes = {copies[place] for place in copies if words[place].is_forced and copies[place].isascii()}
            text = join_plain(self._language, join_marked(" ".join(tokens)), wholes)
        else:
            text = join_reversible(" ".join(tokens))
        links = [(at, place) for place, word in enumerate(words) for at in word.sources]
        return Rendering(text, _spans_in(text, tokens), links)


def _is_all_fixed(words: Iterable[TargetWord], source: Sentence) -> bool:
    fixed = {at for word in words if word.is_forced for at in word.sources}
    return all(at in fixed or is_punctuation(word) for at, word in enumerate(source.words))


def _trusted(
    words: Iterable[TargetWord], source: Sentence, fixed: Mapping[int, Fixed], respellings: Mapping[str, str]
) -> Iterator[TargetWord]:
    """Make each fixed span one token, and drop any placeholder, URL or sigil that the decoder invented."""
    for word in words:
        if word.is_forced:
            one = fixed[word.sources[0]]
            # A term's characters may be escaped, but none is dropped.
            text = one.text if one.is_copy else "".join(respellings.get(sign) or sign for sign in one.text)
        elif word.token.isalpha():
            yield word
            continue
        elif needs_original(text := bare(word.token)) and all(
            at in fixed or source.words[at] != text for at in word.sources
        ):
            continue
        elif respellings.keys().isdisjoint(text):
            yield word
            continue
        else:
            text = "".join(respellings.get(sign, sign) for sign in text.replace(JOINER, ""))
        if text:
            yield TargetWord(respelt(word.token, text), word.sources, word.is_forced)


def _copies(
    words: Sequence[TargetWord], source: Sentence, fixed: Mapping[int, Fixed], unknown: Collection[int]
) -> Iterator[tuple[int, str]]:
    """The places of the words that must be spelt as in the source, each with that spelling."""
    unknown = set(unknown)
    for place, word in enumerate(words):
        at = word.sources[0] if word.sources else -1
        if word.is_forced and fixed[at].is_copy:
            yield place, fixed[at].text
        # An unknown word in lower case may still get a capital, where it starts the translation.
        elif at in unknown and not (text := source.words[at]).islower() and text.lower() == bare(word.token).lower():
            yield place, text


def _join_unknown_words(tokens: list[str], words: Sequence[TargetWord], source: Sentence, unknown: set[int]) -> None:
    """A name in a script without spaces is several tokens, and must not get spaces for being copied."""
    for place in range(1, len(words)):
        at = words[place].sources[0] if words[place].sources else 0
        is_copied_pair = {at - 1, at} <= unknown and at - 1 in words[place - 1].sources
        if is_copied_pair and source.joined[at] and _UNSPACED.match(source.words[at]):
            tokens[place] = JOINER + tokens[place].removeprefix(JOINER)


def _spans_in(text: str, tokens: Iterable[str]) -> list[Span]:
    spans, end = [], 0
    for token in tokens:
        word = token if token.isalpha() else unescape(token.replace(JOINER, ""))
        start = text.find(word, end)
        start, end = (start, start + len(word)) if start >= 0 else (end, end)
        spans.append((start, end))
    return spans


def _space_copied_punctuation(
    tokens: list[str], words: Sequence[TargetWord], source: Sentence, free_signs: set[str]
) -> None:
    """Copy the source's spacing around punctuation that the decoder passed through, since that has no joiners.

    Such a token is known by never occurring without a joiner in the training text. No language has its own rules for a
    symbol such as `&` or `>`, so that is spaced as in the source too.
    """
    for place, token in enumerate(tokens):
        if token.isalnum() or words[place].is_forced:
            continue
        sign = token.strip(JOINER)
        if (sign != token or token in free_signs) and not (sign in _SYMBOLS and _is_spaced(source)):
            continue
        for at in words[place].sources:
            if is_punctuation(source.words[at]) and escape(source.words[at]) == sign:
                holds_next = source.joined[at + 1] and not is_punctuation(source.words[at + 1])
                tokens[place] = with_joiners(sign, source.joined[at], holds_next)


def _is_spaced(source: Sentence) -> bool:
    return 2 * sum(source.joined) < len(source.words)


def _space_fixed(tokens: list[str], words: Sequence[TargetWord], source: Sentence) -> None:
    """Copy the source's spacing around placeholders and glossary terms, so that none merges with another word."""
    for place in range(1, len(words)):
        left, right = words[place - 1], words[place]
        if not left.is_forced and not right.is_forced:
            continue
        touched = any(source.joined[at] and at - 1 in left.sources for at in right.sources)
        letters = [bare(word.token)[side] for word, side in ((left, -1), (right, 0)) if not word.is_forced]
        is_open = all(letter.isascii() and letter.isalnum() for letter in letters)
        # Scripts without spaces have every word touch, and a language sets its own spaces around punctuation.
        was_ascii = all(source.words[at][:1].isascii() for word in (left, right) for at in word.sources)
        if touched and is_open and was_ascii:
            tokens[place] = JOINER + tokens[place].removeprefix(JOINER)
        elif is_open:
            tokens[place - 1] = tokens[place - 1].removesuffix(JOINER)
            tokens[place] = tokens[place].removeprefix(JOINER)


def _join_copied_runs(tokens: list[str], source: Sentence, fixed: Collection[int]) -> None:
    """`3/4` and `AT&T` are several tokens, and are joined again if they came through side by side."""
    step = _LONGEST_RUN - 1
    runs = {tuple(run[at : at + _LONGEST_RUN]) for run in _runs(source, fixed) for at in range(0, len(run) - 1, step)}
    texts = [bare(token).lower() for token in tokens] if runs else []
    lengths = defaultdict(set)
    for run in runs:
        lengths[run[0]].add(len(run))
    for start, text in enumerate(texts):
        found = (length for length in lengths.get(text, ()) if tuple(texts[start : start + length]) in runs)
        for place in range(start + 1, min(start + max(found, default=0), len(tokens))):
            tokens[place] = JOINER + tokens[place].removeprefix(JOINER)


def _runs(source: Sentence, fixed: Collection[int]) -> Iterator[list[str]]:
    """Each stretch of tokens that have no space between them, and that starts and ends with a word."""
    runs, last = list[list[str]](), -1
    for at in compress(range(len(source.words)), source.joined):
        pair = source.words[at - 1 : at + 1]
        if at not in fixed and at - 1 not in fixed and not any(map(_UNSPACED.match, pair)):
            if last == at - 1:
                runs[-1].append(pair[1].lower())
            else:
                runs.append([word.lower() for word in pair])
            last = at
    for run in runs:
        if len(places := [at for at, word in enumerate(run) if not is_punctuation(word)]) > 1:
            yield run[places[0] : places[-1] + 1]
