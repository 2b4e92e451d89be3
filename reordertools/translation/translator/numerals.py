"""The numbers that a sentence of tokens writes in digits, each with its value in any language's notation.

tokens    1.500    1,500    1 500    2,5    3 万    2 bin 500
value     1500     1500     1500     2.5    30000   2500         if `bin` is known to stand for 10 ** 3
"""

import re
from bisect import bisect_right
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import NamedTuple

from reordertools.base.formats.subwords import JOINER
from reordertools.text.scripts import WITHOUT_SPACES
from reordertools.text.tokens import bare

DIGIT = re.compile(r"\d")
MARK = re.compile(r"[^\d-]")  # between two groups of digits

_NUMERAL = re.compile(
    r"(?:(?<!\S)-)?(?:"
    r"(?<!\d[.,])(?!0)(?P<grouped>\d{1,3}(?P<mark>[.,'’٬， ])\d{3}(?:(?P=mark)\d{3})*+)(?!\d|(?P=mark)\d)"
    r"(?:[.,٫．](?P<grouped_fraction>\d++))?"
    r"|(?<!\d[.,])(?P<whole>\d++)[.,٫．](?P<fraction>\d++)(?![.,]\d)"
    r"|(?P<plain>\d++))"
)
_HAN_POWERS = {"十": 1, "百": 2, "千": 3, "万": 4, "萬": 4, "億": 8, "亿": 8}
_HAN_DIGITS = {digit: value for value, digit in enumerate("〇一二三四五六七八九")} | {"零": 0, "两": 2, "兩": 2}
_HAN_NUMERAL = re.compile(f"[{''.join([*_HAN_DIGITS, *_HAN_POWERS])}]{{1,20}}")
_HAN_SCALE = re.compile(f"[{''.join(_HAN_POWERS)}]{{1,3}}")


class Notation(NamedTuple):
    """How one side of a corpus writes numbers."""

    is_unspaced: bool  # then a numeral may be several tokens that have no joiners
    scales: Mapping[str, int] = {}  # the power of ten that a word after a numeral stands for


class Numeral(NamedTuple):
    first: int  # in tokens
    end: int
    text: str
    face_value: Decimal  # of the digits alone
    value: Decimal  # with the word for a scale
    affix: str  # what else its tokens hold, with # for the digits; empty if nothing
    label: str  # the word before it
    unit: str  # what follows the digits, in their token or as the next one
    scale_end: int  # the end of its tokens, with the word for a scale

    @property
    def is_scaled(self) -> bool:
        return self.value != self.face_value


def unspaced_sides(languages: Mapping[str, str]) -> tuple[bool, bool]:
    """Whether the source and the target are written without spaces."""
    return languages["src"] in WITHOUT_SPACES, languages["tgt"] in WITHOUT_SPACES


@lru_cache(1 << 16)
def word_of(token: str) -> str:
    """Its text without joiners, escapes, case and further factors."""
    return bare(token.partition("|")[0]).casefold()


def find_numerals(tokens: Sequence[str], notation: Notation) -> list[Numeral]:
    words = list(map(word_of, tokens))
    text, starts = _joined(tokens, words, notation.is_unspaced)
    numerals: list[Numeral] = []
    scale, scale_stop = 0, -1  # of the numeral before: its power of ten, and where its word ends in the text
    for found in _NUMERAL.finditer(text):
        first, end = bisect_right(starts, found.start()) - 1, bisect_right(starts, found.end() - 1)
        before, after = text[starts[first] : found.start()], text[found.end() : starts[end - 1] + len(words[end - 1])]
        unit = DIGIT.split(after)[0] if after or end == len(words) else words[end]
        han = _HAN_SCALE.match(unit)
        power = sum(map(_HAN_POWERS.__getitem__, han[0])) if han else notation.scales.get(unit, 0)
        face_value = _face_value(found)
        value = face_value.scaleb(power) if power else face_value
        affix = f"{before}#{after}" if before or after else ""
        label, scale_end = words[first - 1] if first else "", end + bool(power and not after)
        numeral = Numeral(first, end, found[0], face_value, value, affix, label, unit, scale_end)
        if scale and not text[scale_stop : found.start()].strip() and 0 <= value < 10**scale:  # as 500 in 2 bin 500
            earlier = numerals.pop()
            numeral = earlier._replace(value=earlier.value + value, unit=unit, scale_end=numeral.scale_end)
        numerals.append(numeral)
        scale, scale_stop = power, text.find(unit, found.end()) + len(han[0] if han else unit)
    return numerals


def han_value(word: str) -> int | None:
    """The value of the Chinese or Japanese numeral that the word starts with: 18 for 十八, and 1872 for 一八七二."""
    if not (found := _HAN_NUMERAL.match(word)):
        return None
    total = group = digits = 0  # a group is the part under ten thousand
    for character in found[0]:
        if (power := _HAN_POWERS.get(character, 0)) >= 4:
            total, group, digits = total + (group + digits or 1) * 10**power, 0, 0
        elif power:
            group, digits = group + (digits or 1) * 10**power, 0
        else:
            digits = 10 * digits + _HAN_DIGITS[character]
    return total + group + digits


def has_digits(tokens: Iterable[str]) -> bool:
    """A quick test, which an escape such as `&#91;` passes too."""
    return bool(DIGIT.search("".join(tokens)))


def _joined(tokens: Sequence[str], words: Sequence[str], is_unspaced: bool) -> tuple[str, list[int]]:
    """The sentence with no space where its final text will have none, and each word's offset in it."""
    parts, starts, size = [], [], 0
    for at, word in enumerate(words):
        is_joined = at == 0 or tokens[at].startswith(JOINER) or tokens[at - 1].endswith(JOINER)
        if is_unspaced and not is_joined:
            edges = words[at - 1][-1:] + word[:1]
            is_joined = not (edges.isascii() and edges.isalnum())
        parts.append(word if is_joined else f" {word}")
        size += len(parts[-1])
        starts.append(size - len(word))
    return "".join(parts), starts


def _face_value(found: re.Match[str]) -> Decimal:
    whole = found["whole"] or found["plain"] or MARK.sub("", found["grouped"])
    sign = "-" if found[0].startswith("-") else ""
    return Decimal(f"{sign}{whole}.{found['fraction'] or found['grouped_fraction'] or ''}")
