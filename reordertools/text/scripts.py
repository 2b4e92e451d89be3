"""Facts about writing systems: which have no spaces between words, what counts as one letter, and normal forms."""

import re
import unicodedata
from collections.abc import Sequence
from itertools import groupby
from typing import Literal

import regex

from reordertools.base.errors import OptionError, warn
from .corpora.languages import language_code

UNSPACED = r"\p{Han}\p{Hiragana}\p{Katakana}ーｰ\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}"
# Their texts have next to no spaces, so their tokens can be joined again without any marks.
WITHOUT_SPACES = ("ja", "zh", "yue")
UNKNOWN = "und"
# A letter with its marks, or a whole emoji. Unicode's own clusters stop short of some Burmese and Khmer marks.
LETTER = regex.compile(r"\X(?:\p{M}|(?<=[\u1039\u17d2])\p{L})*")
_LINES_JUDGED = 200
# About how many characters stand for an English word, in the news translations of NTREX-128.
_CHARACTERS_IN_A_WORD = {
    regex.compile(r"\p{Han}+"): 1.6,
    regex.compile(r"[\p{Hiragana}\p{Katakana}ー]+"): 3.0,
    regex.compile(r"[\p{Thai}\p{Lao}\p{Khmer}\p{Myanmar}\p{Tibetan}]+"): 5.5,
}
_MOST_WORDS_IN_A_TOKEN = 1.5
_HAS_NO_SPACES = regex.compile("|".join(pattern.pattern for pattern in _CHARACTERS_IN_A_WORD))
_MANY = 200
_MANY_MARKS = regex.compile(rf"(?<!\p{{M}})\p{{M}}{{{_MANY},}}")


def language_by_script(lines: Sequence[str]) -> str | None:
    """The code of Japanese, Chinese or Korean if most letters are of that language's scripts, or else None."""
    text = "".join(lines[:_LINES_JUDGED])
    kinds = r"[\p{Hiragana}\p{Katakana}]", r"\p{Han}", r"\p{Hangul}", r"\p{L}"
    kana, han, hangul, letters = (len(regex.findall(kind, text)) for kind in kinds)
    if 2 * hangul > letters:
        return "ko"
    if 2 * (kana + han) <= letters:
        return None
    return "ja" if 10 * kana > han else "zh"


def language_of(name: str, lines: Sequence[str]) -> str:
    """The code for a language's name. For an unknown name, the script of these lines decides."""
    if not re.fullmatch(r"[\w.() -]+", name):
        raise OptionError(f"{name!r} is not a language; give a code such as en, de or ja")
    if code := language_code(name):
        return code
    code = language_by_script(lines) or UNKNOWN
    taken = "with the rules that all languages share" if code == UNKNOWN else f"as {code}"
    warn(f"{name!r} is not a language that we know, so the text is tokenised by its script, {taken}")
    return code


def is_unspaced(lines: Sequence[str]) -> bool:
    """Whether most letters are of a script in which a space ends a clause, if anything."""
    text = "".join(lines[:_LINES_JUDGED])
    return 2 * len(regex.findall(rf"[{UNSPACED}\p{{Tibetan}}]", text)) > len(regex.findall(r"[\p{L}\p{M}]", text))


def length_of(sentence: str) -> float:
    """A sentence's length in words. In a script without spaces it is estimated from the characters."""
    words = sentence.split()
    if sentence.isascii() or not _HAS_NO_SPACES.search(sentence):
        return len(words)
    sizes = _CHARACTERS_IN_A_WORD.items()
    return max(len(words), sum(len(run) / size for script, size in sizes for run in script.findall(sentence)))


def is_unsegmented(lines: Sequence[str]) -> bool:
    """Whether the text has far more words, by an estimate from its characters, than spaces between them."""
    lines = lines[:_LINES_JUDGED]
    return sum(map(length_of, lines)) > _MOST_WORDS_IN_A_TOKEN * sum(len(line.split()) for line in lines)


def normalize(form: Literal["NFC", "NFD", "NFKD"], text: str) -> str:
    """Python puts a letter's marks in order by insertion, in quadratic time. So a long run of them is sorted first."""
    if len(text) >= _MANY and not text.isascii():
        text = _MANY_MARKS.sub(_in_canonical_order, text)
    return unicodedata.normalize(form, text)


def _in_canonical_order(found: regex.Match[str]) -> str:
    marks = "".join(unicodedata.normalize("NFD", mark) for mark in found[0])
    runs = groupby(marks, lambda mark: unicodedata.combining(mark) > 0)  # no mark moves past one of class 0
    return "".join(mark for _, run in runs for mark in sorted(run, key=unicodedata.combining))
