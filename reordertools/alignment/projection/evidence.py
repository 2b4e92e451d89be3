"""The evidence for projecting a span: the words' spellings, and links from our aligner or from another one."""

import html
import struct
import unicodedata
import zlib
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache
from itertools import accumulate, chain

import numpy as np
import regex
from numpy.typing import NDArray

from reordertools.alignment.agreement.aligning import TrainedAligner
from reordertools.alignment.agreement.batches import Side, Words
from reordertools.alignment.agreement.stems import fold
from reordertools.base.formats._text import Sentences
from ._candidates import LINK, WORD, Evidence, Kind
from .choice import Flags

_REMEMBERED_WORDS = 1 << 16
_QUOTES = {*"\"'“”„‘’‚«»‹›「」『』"}
_BRACKETS = {"Ps": Kind.OPENING, "Pe": Kind.CLOSING}
_PART = regex.compile(r"&\S{1,12};|\d+(?:[.,:]\d+)*|[\p{L}\p{M}\p{Cf}]+|\X")
_MOST_PARTS = 8
_COMMON_SHARE = 1e-3  # of all tokens; a word's commonness is the logarithm of how far it is over this
_BY_SPELLING = 0.8  # the probability of a link between equal words that another aligner left without any


@lru_cache(_REMEMBERED_WORDS)
def parts_of(word: str) -> list[str]:
    """Split `5pm` into `5` and `pm`. Such parts recur, so a small corpus aligns better by them than by tokens."""
    return [part for part in _PART.findall(word) if not part.isspace()][:_MOST_PARTS] or ["_"]


class _Text:
    """One side of a chunk, as its words and as the parts that the aligner sees. Both count through the whole chunk."""

    def __init__(self, sentences: Sentences, used: Flags, by_parts: bool) -> None:
        vocabulary = Words()
        numbers, self.starts = vocabulary.number(sentences, used)
        self.spellings = vocabulary.tokens()
        self.words = np.frombuffer(b"".join(map(_description, self.spellings)), WORD)[numbers]
        self.parts, self.sizes = Side(numbers, self.starts), np.ones(len(numbers), np.intp)
        if by_parts:
            parts = list(map(parts_of, self.spellings))
            self.spellings, firsts = list(chain(*parts)), np.array([0, *accumulate(map(len, parts))])
            self.sizes = np.diff(firsts)[numbers]
            ends = np.append(0, np.cumsum(self.sizes))
            tokens = np.repeat(firsts[numbers] - ends[:-1], self.sizes) + np.arange(ends[-1])
            self.parts = Side(tokens.astype(np.uint32), ends[self.starts].astype(np.uint32))

    def words_of(self, pairs: NDArray[np.int32], parts: NDArray[np.int32]) -> NDArray[np.intp]:
        """The word that has each of these parts, which count from the start of their sentences."""
        words: NDArray[np.intp] = np.repeat(np.arange(len(self.words)), self.sizes)[self.parts.starts[pairs] + parts]
        return words

    def set_commonness(self, shares: NDArray[np.float64]) -> None:
        """`shares` are those of the parts. A word is as rare as its rarest part."""
        if len(self.words):
            commonness = np.log(np.maximum(shares / _COMMON_SHARE, 1))
            self.words["commonness"] = np.minimum.reduceat(commonness, np.cumsum(self.sizes) - self.sizes)


def aligned_evidence(
    aligner: TrainedAligner, by_parts: bool, pairs: tuple[Sentences, Sentences], used: Flags
) -> Evidence:
    """The aligner must have learned from `parts_of` each word if it is to go `by_parts`."""
    source, target = (_Text(side, used, by_parts) for side in pairs)
    found, shares = aligner.posteriors((source.parts, target.parts), (source.spellings, target.spellings))
    links, sizes = np.empty(len(found), LINK), []
    for name, text, its_shares in zip(("source", "target"), (source, target), shares, strict=True):
        text.set_commonness(its_shares)
        words = text.words_of(found["pair"], found[name])
        links[name] = words - text.starts[found["pair"]]
        sizes.append(text.sizes[words])
    # Forward, each target part has a probability of 1 to give, and so a word has the mean of its parts'.
    links["probability"] = (found["forward"] / sizes[1] + found["reverse"] / sizes[0]) / 2
    starts = np.searchsorted(found["pair"], np.arange(len(used) + 1)).astype(np.uint32)
    return Evidence((source.words, source.starts), (target.words, target.starts), (links, starts))


def given_evidence(
    pairs: tuple[Sentences, Sentences], used: Flags, links: Iterable[Sequence[tuple[int, int]]]
) -> Evidence:
    source, target = (_Text(side, used, by_parts=False) for side in pairs)
    rows = [_with_equal_words(pairs[0][at], pairs[1][at], given) if used[at] else [] for at, given in enumerate(links)]
    starts = np.array([0, *accumulate(map(len, rows))], np.uint32)
    all_links = np.array([*chain(*rows)], LINK)
    return Evidence((source.words, source.starts), (target.words, target.starts), (all_links, starts))


def _with_equal_words(
    source: list[str], target: list[str], links: Sequence[tuple[int, int]]
) -> list[tuple[int, int, float]]:
    free = [_unlinked(words, {link[side] for link in links}) for side, words in enumerate((source, target))]
    alike = [(at, free[1][word], _BY_SPELLING) for word, at in free[0].items() if word in free[1]]
    return [*((i, j, 1.0) for i, j in sorted(set(links))), *alike]


def _unlinked(words: Sequence[str], linked: set[int]) -> dict[str, int]:
    """The place of each word that has no link, if no other such word is spelt as it is."""
    places = {at: fold(word) for at, word in enumerate(words) if at not in linked}
    counts = Counter(places.values())
    return {word: at for at, word in places.items() if counts[word] == 1}


@lru_cache(_REMEMBERED_WORDS)
def _description(token: str) -> bytes:
    """The bytes of its `WORD`."""
    word = (html.unescape(token) if ";" in token else token) or "_"
    if any(map(str.isalnum, word)):
        kind = Kind.UPPER if word[0].isupper() else Kind.LOWER if word[0].islower() else 0
    else:
        kind = Kind.SIGN | (Kind.QUOTE if word in _QUOTES else _BRACKETS.get(unicodedata.category(word[0]), 0))
    return struct.pack("Iiif", zlib.crc32(fold(word).encode(errors="replace")), len(word), kind, 0)
