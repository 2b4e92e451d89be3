"""Ordinary text to tokens that are safe for Moses: plain ones, or reversible ones that show where they were joined.

    text         He said: "It isn't far."
    plain        He said : " It isn 't far . "
    reversible   He said ￭: "￭ It isn ￭'t far ￭. ￭"

The joiner goes on the punctuation's side, so that a word is the same token wherever it stands.
"""

import re
from collections.abc import Sequence
from functools import cache, lru_cache
from typing import NamedTuple

from reordertools.formats.subwords import JOINER, SUBWORD_MARK
from reordertools.text.offsets import starts_in
from reordertools.text.scripts import normalize
from reordertools.text.splitting import CONTRACTING, INNER_APOSTROPHE, ZERO_WIDTH_SPACE, splitter_for
from reordertools.text.verbatim import around_verbatim, around_wholes, is_verbatim

ESCAPES = {"&": "&amp;", "|": "&#124;", "<": "&lt;", ">": "&gt;", "[": "&#91;", "]": "&#93;"}
_CONTROLS = "\x00-\x1f\x7f-\x9f\ufeff"
_CONTROL = re.compile(f"[{_CONTROLS}]")
_UNSAFE = re.compile(rf"[&|<>\[\]\s{JOINER}{SUBWORD_MARK}{_CONTROLS}]")
UNESCAPES = {escape: sign for sign, escape in ESCAPES.items()} | {"&apos;": "'", "&quot;": '"'}
_ESCAPED = re.compile(r"&(?:[a-z]+|#(\d{1,5}));")
BLANKS = re.compile(rf"[\s{_CONTROLS}{ZERO_WIDTH_SPACE}]+")


def is_blank(line: str) -> bool:
    """Whether the line would give no plain token."""
    return not line or bool(BLANKS.fullmatch(line))


def escape(token: str) -> str:
    """Escape a token as Moses does. A blank, a control character, `￭` or `￮` is written by its number."""
    return _UNSAFE.sub(lambda found: ESCAPES.get(found[0]) or f"&#{ord(found[0])};", token)


def unescape(text: str) -> str:
    def character(found: re.Match[str]) -> str:
        numbered = chr(int(found[1] or 0))
        return numbered if numbered not in "\0\n" and _UNSAFE.match(numbered) else UNESCAPES.get(found[0], found[0])

    return _ESCAPED.sub(character, text) if "&" in text else text


def bare(token: str) -> str:
    """The text that it stands for."""
    return unescape(token.strip(JOINER))


def as_line(tokens: Sequence[str]) -> str:
    return " ".join(map(escape, tokens) if _UNSAFE.search("".join(tokens)) else tokens)


class Words(NamedTuple):
    texts: list[str]  # normalised, but with no escapes or joiners
    line: str  # of their tokens


class WordSplitter:
    """Cuts text into words and signs. With `keeps_verbatim`, a URL, a placeholder, a tag or a time is one word."""

    def __init__(self, language: str, keeps_verbatim: bool) -> None:
        self.language = language
        self.cut_text = splitter_for(language)
        self._keeps_verbatim = keeps_verbatim
        self.around_wholes = around_wholes
        self.has_contractions = language in CONTRACTING

    def __reduce__(self) -> tuple[object, ...]:
        return _unpickled_splitter, (self.language, self._keeps_verbatim)

    def split(self, text: str) -> list[str]:
        if not self._keeps_verbatim:
            return self.cut_text(text)
        parts = enumerate(self.around_wholes(text))
        return [word for number, part in parts for word in ([part] if number % 2 else self.cut_text(part))]

    def normalised(self, line: str) -> str:
        """The text that plain tokens are cut from. What is verbatim stays exactly as it is."""
        parts = around_verbatim(line) if self._keeps_verbatim else [line]
        parts[::2] = map(self._plain_text, parts[::2])
        return "".join(parts)

    def _plain_text(self, part: str) -> str:
        """An accent may be a character of its own. A contraction is the same token with either apostrophe."""
        text = BLANKS.sub(" ", normalize("NFC", part))
        return INNER_APOSTROPHE.sub("'", text) if self.has_contractions and "’" in text else text

    def plain(self, line: str) -> Words:
        words = self.split(self.normalised(line))
        return Words(words, as_line(words))

    def reversible(self, line: str) -> Words:
        text = " ".join(normalize("NFC", line).split())
        shown = _CONTROL.sub("\ufffd", text)  # the libraries would drop a control character
        words = self.split(shown)
        return Words(words, " ".join(_with_joiners(text, shown, words)))


@cache
def _unpickled_splitter(language: str, keeps_verbatim: bool) -> WordSplitter:
    """Each process makes a splitter once, since that is slow, and a pool sends its function again with each task."""
    return WordSplitter(language, keeps_verbatim)


def _with_joiners(text: str, shown: str, words: Sequence[str]) -> list[str]:
    """The reversible tokens of `text`. The `words` were cut from `shown`, which has as many characters."""
    tokens: list[str] = []
    end, before = 0, ""
    is_unsafe = _UNSAFE.search(text.replace(" ", ""))
    for word, start in zip(words, starts_in(shown, words), strict=True):
        token = text[start : start + len(word)]
        token = escape(token) if is_unsafe else token
        if tokens and start == end:
            if _claim_to_joiner(before) > _claim_to_joiner(word):
                tokens[-1] += JOINER
            else:
                token = JOINER + token
        tokens.append(token)
        end, before = start + len(word), word
    return tokens


@lru_cache(1 << 16)
def _claim_to_joiner(word: str) -> int:
    """A rank that says which of two touching tokens gets the joiner; the higher one does.

    Punctuation ranks highest, then what is verbatim, and then a word that ends in an apostrophe, such as `l'`.
    """
    if is_sign(word):
        return 3
    return 2 if is_verbatim(word) else word.endswith(("'", "’"))


@lru_cache(1 << 16)
def is_sign(text: str) -> bool:
    """Whether the text is only punctuation or symbols."""
    return not any(map(str.isalnum, text)) and not is_verbatim(text)
