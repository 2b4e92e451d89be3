"""Links between words, as links between the subwords that another tool cut the same text into.

The two are matched by their letters, so the subwords may come from the raw text and the words from its tokens:

    words      It  is   n't  far  .
    subwords   ▁It ▁isn  '  t  ▁far.
"""

import html
import re
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, pairwise

import regex
from rapidfuzz.distance import Indel

from reordertools.base.formats._text import parse_text
from reordertools.base.formats.subwords import JOINER, SUBWORD_MARK
from reordertools.base.io.blocks import Block
from reordertools.text.scripts import normalize

# The marks of SentencePiece, subword-nmt, WordPiece and reorder-tokenize.
_MARK = re.compile(rf"[▁{JOINER}{SUBWORD_MARK}]|(?<=.)@@$|^##(?=.)|^<unk>$")
_BYTE = re.compile(r"<0x([0-9A-F]{2})>")  # SentencePiece's fallback
_UNSEEN = regex.compile(r"[\s\p{M}\p{Cc}\p{Cf}]+")  # some tools drop these
_LEAST_LIKENESS = 0.5


class OtherTextError(ValueError):
    """The subwords are not those of the words."""


@lru_cache(1 << 16)
def _letters(token: str) -> bytes:
    if found := _BYTE.fullmatch(token):
        return bytes.fromhex(found[1])
    text = _MARK.sub("", html.unescape(token) if token.endswith(";") else token)
    return str(_UNSEEN.sub("", normalize("NFKD", text.replace("’", "'")).casefold())).encode()


def subwords_by_word(words: Block, subwords: list[list[str]], file: Block) -> Iterator[list[range]]:
    """Yield `subwords_of_words` for each line. `file` is the block that the subwords came from."""
    for index, line in enumerate(parse_text(words)):
        try:
            yield subwords_of_words(line, subwords[index])
        except OtherTextError:
            cause = f"these are not the subwords of {words.name}:{words.numbers[index]}; cut that very text"
            raise file.error(index, cause) from None


def subwords_of_words(words: Sequence[str], subwords: Sequence[str]) -> list[range]:
    """For each word, the subwords that share a letter with it. A subword that is only a mark goes with the next."""
    ours, theirs = list(map(_letters, words)), list(map(_letters, subwords))
    bounds = list(accumulate(map(len, ours), initial=0))
    if (text := b"".join(ours)) != (other := b"".join(theirs)):
        bounds = _moved(bounds, text, other)
    *starts, _ = accumulate(map(len, theirs), initial=0)
    ends = [start + max(1, len(letters)) for start, letters in zip(starts, theirs, strict=True)]
    return [
        range(bisect_right(ends, start), bisect_left(starts, max(end, start + 1))) for start, end in pairwise(bounds)
    ]


def _moved(bounds: Sequence[int], text: bytes, other: bytes) -> list[int]:
    """The same places in a text that differs a little, as by a letter that the other tool did not know."""
    if len(other) and Indel.normalized_similarity(text, other) < _LEAST_LIKENESS:
        raise OtherTextError
    edits = Indel.opcodes(text, other).as_list()
    firsts = [start for _, start, *_ in edits]
    found = (edits[bisect_right(firsts, bound) - 1] for bound in bounds)
    return [min(to + bound - start, end) for bound, (_, start, _, to, end) in zip(bounds, found, strict=True)]


def between_subwords(
    links: Iterable[tuple[int, int, float]], source: Sequence[range], target: Sequence[range]
) -> list[tuple[int, int, float]]:
    """Each subword of a word is linked to each subword of its partner, by target and then by source."""
    found: dict[tuple[int, int], float] = {}
    for one, other, probability in links:
        for link in ((j, i) for j in target[other] for i in source[one]):
            found[link] = max(probability, found.get(link, 0))
    return [(i, j, found[j, i]) for j, i in sorted(found)]
