"""Words as the aligner sees them: without case, and cut back to a stem if they are rare.

A word's stem is its longest beginning that enough tokens of the corpus share. So a common word is its own stem,
and the rare forms of one word pool their counts. The larger the corpus, the less is cut, in any language.
"""

import unicodedata
from collections import Counter
from collections.abc import Sequence

from anyascii import anyascii

from reordertools.base.formats.subwords import JOINER

LEAST_TOKENS = 12
LEAST_LETTERS = 4  # in Latin letters, which is one or two characters of Korean or Japanese
MOST_CHARACTERS = 40


class _LatinLetters(dict[int, str]):
    """A table for `str.translate` that fills as it is used."""

    def __missing__(self, code: int) -> str:
        self[code] = anyascii(chr(code)).lower()
        return self[code]


_LATIN = _LatinLetters()


def fold(token: str) -> str:
    return unicodedata.normalize("NFKC", (token.strip(JOINER) or token)[:MOST_CHARACTERS]).casefold()


def spelling_of(word: str) -> bytes:
    """In Latin letters, so that names and loan words look alike across scripts."""
    return (word if word.isascii() else word.translate(_LATIN) or word).encode()


def _shortest_stem(word: str) -> int:
    """In characters."""
    if word.isascii():
        return min(len(word), LEAST_LETTERS)
    letters = 0
    for size, character in enumerate(word, 1):
        letters += len(_LATIN[ord(character)]) or 1
        if letters >= LEAST_LETTERS:
            return size
    return len(word)


class Stems:
    """One language's stems, numbered from the commonest. The number after the last stands for any unknown one."""

    def __init__(self, stems: Sequence[str], counts: Sequence[int]) -> None:
        self.numbers = {stem: number for number, stem in enumerate(stems)}
        self.counts = counts
        self.unknown = len(stems)

    def number_of(self, word: str) -> int:
        for size in range(len(word), _shortest_stem(word) - 1, -1):
            if (number := self.numbers.get(word[:size])) is not None:
                return number
        return self.unknown


def learn_stems(words: Sequence[str], counts: Sequence[int]) -> Stems:
    """Each word starts at its shortest stem, which grows by a character while enough tokens share the result."""
    stems: Counter[str] = Counter()
    growing = [(word, _shortest_stem(word), count) for word, count in zip(words, counts, strict=True) if count]
    while growing:
        sharing: dict[str, int] = {}
        for word, size, count in growing:
            longer = word[: size + 1]
            sharing[longer] = sharing.get(longer, 0) + count
        grown = []
        for word, size, count in growing:
            if size < len(word) and sharing[word[: size + 1]] >= LEAST_TOKENS:
                grown.append((word, size + 1, count))
            else:
                stems[word[:size]] += count
        growing = grown
    commonest = stems.most_common()
    return Stems([stem for stem, _ in commonest], [count for _, count in commonest])


def more_stems(known: Stems, words: Sequence[str], counts: Sequence[int]) -> Stems:
    """The known stems with their numbers, and then those of a further corpus. The counts are of both corpora."""
    new = [stem for stem in learn_stems(words, counts).numbers if stem not in known.numbers]
    both = Stems([*known.numbers, *new], [])
    totals = [*known.counts, *[0] * len(new)]
    for word, count in zip(words, counts, strict=True):
        if count:
            totals[both.number_of(word)] += count
    used = {stem: total for stem, total in zip(both.numbers, totals, strict=True) if total}
    return Stems(list(used), list(used.values()))
