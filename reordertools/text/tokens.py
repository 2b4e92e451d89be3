"""Ordinary text to tokens that are safe for Moses, and back. Reversible tokens mark where they were joined.

    text         He said: "It isn't far."
    plain        He said : " It isn 't far . "
    reversible   He said ￭: "￭ It isn ￭'t far ￭. ￭"

The joiner goes on the punctuation's side, so that a word is the same token wherever it stands. Plain tokens are
joined again by rules.
"""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from functools import cache, lru_cache
from typing import NamedTuple

import regex

from reordertools.base.formats.subwords import JOINER, SUBWORD_MARK
from .offsets import starts_in
from .scripts import UNSPACED, WITHOUT_SPACES, normalize
from .splitting import CONTRACTING, INNER_APOSTROPHE, ZERO_WIDTH_SPACE, splitter_for
from .verbatim import around_verbatim, around_wholes, is_verbatim

ESCAPES = {"&": "&amp;", "|": "&#124;", "<": "&lt;", ">": "&gt;", "[": "&#91;", "]": "&#93;"}
_CONTROLS = "\x00-\x1f\x7f-\x9f\ufeff"
_CONTROL = re.compile(f"[{_CONTROLS}]")
_UNSAFE = re.compile(rf"[&|<>\[\]\s{JOINER}{SUBWORD_MARK}{_CONTROLS}]")
UNESCAPES = {escape: sign for sign, escape in ESCAPES.items()} | {"&apos;": "'", "&quot;": '"'}
_ESCAPED = re.compile(r"&(?:[a-z]+|#(\d{1,5}));")
WHITESPACE = re.compile(rf"[\s{_CONTROLS}{ZERO_WIDTH_SPACE}]+")
_JOIN = re.compile(f"{JOINER} {JOINER}?| {JOINER}|{JOINER}")
_CLOSING = regex.compile(r"[\p{Terminal_Punctuation}\p{Pe}%٪\\၊]+")
_OPENING = regex.compile(r"[[\p{Ps}¿¡]--[„‚]]+", regex.V1)
_CURRENCY = regex.compile(r"\p{Sc}+")
_ALL_WIDE = re.compile("[ \u3001-\u9fff\uff01-\uff5e]*")  # most Japanese and Chinese lines
_SPACED_IN_FRENCH = {*"?!:;%\\"}
_QUOTES = {mark: family for family in ('"', "'", "`", "“”„", "‘’‚", "«»", "‹›") for mark in family}
_CLOSE_UP = regex.compile(rf"[{UNSPACED}、。，！？：；「」『』（）《》\p{{Tibetan}}]")


def is_blank(line: str) -> bool:
    """Whether the line would give no plain token."""
    return not line or bool(WHITESPACE.fullmatch(line))


def escape(token: str) -> str:
    """Escape a token as Moses does. Whitespace, a control character, `￭` or `￮` is written by its number."""
    return _UNSAFE.sub(lambda found: ESCAPES.get(found[0]) or f"&#{ord(found[0])};", token)


def unescape(text: str) -> str:
    def character(found: re.Match[str]) -> str:
        numbered = chr(int(found[1] or 0))
        return numbered if numbered not in "\0\n" and _UNSAFE.match(numbered) else UNESCAPES.get(found[0], found[0])

    return _ESCAPED.sub(character, text) if "&" in text else text


@lru_cache(1 << 16)
def bare(token: str) -> str:
    """Return a token's text, without joiners and escapes."""
    return unescape(token.strip(JOINER))


def as_line(tokens: Sequence[str]) -> str:
    return " ".join(map(escape, tokens) if _UNSAFE.search("".join(tokens)) else tokens)


class Words(NamedTuple):
    texts: list[str]  # normalised, but with no escapes or joiners
    line: str  # of their tokens


class WordSplitter:
    """Splits text into words and punctuation.

    With `keeps_verbatim`, a URL, a placeholder, a tag or a time is one word.
    """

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
        text = WHITESPACE.sub(" ", normalize("NFC", part))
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
    if is_punctuation(word):
        return 3
    return 2 if is_verbatim(word) else word.endswith(("'", "’"))


@lru_cache(1 << 16)
def is_punctuation(text: str) -> bool:
    """Whether the text is only punctuation or symbols."""
    return not any(map(str.isalnum, text)) and not is_verbatim(text)


def join_marked(line: str) -> str:
    """Join the tokens that have a joiner between them."""
    return _JOIN.sub("", " ".join(line.split()))


def join_reversible(line: str) -> str:
    return unescape(join_marked(line))


def join_any(language: str, line: str) -> str:
    """Join tokens into text. They are taken for reversible if the line has a joiner, and otherwise for plain."""
    return join_reversible(line) if JOINER in line else join_plain(language, line)


def join_plain(language: str, line: str, wholes: Collection[str] = ()) -> str:
    """Detokenise by rules. The `wholes` are tokens, such as placeholders, that get the same spacing as a URL."""
    tokens = line.replace(" @-@ ", "-").split()
    if "&" in line:
        tokens = list(map(unescape, tokens))
    if language in WITHOUT_SPACES and _ALL_WIDE.fullmatch(line):
        return "".join(tokens)
    spaces = _spaces_around_foreign_words(tokens, wholes) if language in WITHOUT_SPACES else _spaces(language, tokens)
    spaced = (f" {token}" if is_spaced else token for is_spaced, token in zip(spaces, tokens, strict=True))
    return "".join(spaced).lstrip(" ")


def _spaces(language: str, tokens: Sequence[str]) -> Iterator[bool]:
    """Whether each token has a space before it."""
    open_quotes: set[str] = set()
    holds_next, counts = False, Counter(filter(_QUOTES.__contains__, tokens))
    for before, token, after in zip(["", *tokens], tokens, [*tokens[1:], ""], strict=False):
        joins_left, joins_right = _sides_joined(language, before, token, after)
        family = _QUOTES.get(token)
        if family and (family in open_quotes or not (joins_left and joins_right)):
            is_closing = family in open_quotes or not _opens(language, token, before, after, counts)
            (open_quotes.discard if is_closing else open_quotes.add)(family)
            if not (language == "fr" and family == "«»"):
                joins_left, joins_right = is_closing, not is_closing
        is_unspaced = bool(_CLOSE_UP.match(before[-1:]) and _CLOSE_UP.match(token))
        yield not (holds_next or joins_left or is_unspaced)
        holds_next = joins_right


def _sides_joined(language: str, before: str, token: str, after: str) -> tuple[bool, bool]:
    if token.isalnum():
        return False, False
    if token == ":" and before[-1:].isdecimal() and len(after) == 2 and after.isdecimal():  # 10:30
        return True, True
    if _CLOSING.fullmatch(token):
        return not (language == "fr" and token in _SPACED_IN_FRENCH), False
    if _CURRENCY.fullmatch(token):  # $5, but 5 €
        return False, after[:1].isdecimal()
    rule = CONTRACTING.get(language)
    if rule == "de" and token == "'" and before.isalpha() and after.isalpha():  # geht ' s, and O ' Neill
        return (is_inside := len(before) == 1 or len(after) == 1), is_inside
    is_ending = rule == "en" and token[0] == "'" and token[1:2].isalpha()
    is_elided = rule == "fr" and token[-1] == "'" and token[-2:-1].isalpha() and after[:1].isalpha()
    return is_ending, is_elided or bool(_OPENING.fullmatch(token))


def _opens(language: str, mark: str, before: str, after: str, counts: Counter[str]) -> bool:
    """Whether a quotation mark that closes no earlier one opens a quotation. It might instead end a word."""
    if mark in "„‚«‹‘“" or not before:
        return True
    if not after or _CLOSING.fullmatch(after) or (language == "en" and mark in "'’" and before.endswith("s")):
        return False
    return mark in '"`' or counts[mark] > 1 or (mark in "»›" and "«" in counts)


def _spaces_around_foreign_words(tokens: Sequence[str], wholes: Collection[str]) -> Iterator[bool]:
    """Japanese and Chinese have spaces only within a quotation from a script that has them."""
    ending, was_verbatim = "", False
    for token in tokens:
        is_apart = (token in wholes or (not token.isalpha() and is_verbatim(token))) and token[0] != "<"
        after_word = was_verbatim or _is_spaced_letter(ending[-1:])
        after_clause = ending.endswith((",", ".", ":", ";", "!", "?")) and _is_spaced_letter(ending[-2:-1])
        yield (is_apart or _is_spaced_letter(token[0])) and (after_word or (after_clause and token[0].isalpha()))
        ending, was_verbatim = (ending + token)[-2:], is_apart


@lru_cache(1 << 16)
def _is_spaced_letter(character: str) -> bool:
    return character.isalnum() and unicodedata.east_asian_width(character) not in ("W", "F", "H")
