"""Tokens to ordinary text. Reversible tokens say where they were joined; for plain ones, rules make a guess."""

import re
import unicodedata
from collections import Counter
from collections.abc import Collection, Iterator, Sequence

import regex

from reordertools.formats.subwords import JOINER
from reordertools.text.scripts import UNSPACED, WITHOUT_SPACES
from reordertools.text.splitting import CONTRACTING
from reordertools.text.tokenizing import unescape
from reordertools.text.verbatim import is_verbatim

_JOIN = re.compile(f"{JOINER} {JOINER}?| {JOINER}|{JOINER}")
_CLOSING = regex.compile(r"[\p{Terminal_Punctuation}\p{Pe}%٪\\၊]+")
_OPENING = regex.compile(r"[[\p{Ps}¿¡]--[„‚]]+", regex.V1)
_CURRENCY = regex.compile(r"\p{Sc}+")
_ALL_WIDE = re.compile("[ \u3001-\u9fff\uff01-\uff5e]*")  # most Japanese and Chinese lines
_SPACED_IN_FRENCH = {*"?!:;%\\"}
_QUOTES = {mark: family for family in ('"', "'", "`", "“”„", "‘’‚", "«»", "‹›") for mark in family}
_CLOSE_UP = regex.compile(rf"[{UNSPACED}、。，！？：；「」『』（）《》\p{{Tibetan}}]")


def join_marked(line: str) -> str:
    """Join the tokens that have a joiner between them."""
    return _JOIN.sub("", " ".join(line.split()))


def join_reversible(line: str) -> str:
    return unescape(join_marked(line))


def join_any(language: str, line: str) -> str:
    """Join tokens into text. They are taken for reversible if the line has a joiner, and otherwise for plain."""
    return join_reversible(line) if JOINER in line else join_plain(language, line)


def join_plain(language: str, line: str, wholes: Collection[str] = ()) -> str:
    """The `wholes` are spaced as a URL is."""
    tokens = line.replace(" @-@ ", "-").split()
    if "&" in line:
        tokens = list(map(unescape, tokens))
    if language in WITHOUT_SPACES and _ALL_WIDE.fullmatch(line):
        return "".join(tokens)
    spaces = _spaces_around_foreign_words(tokens, wholes) if language in WITHOUT_SPACES else _spaces(language, tokens)
    return "".join(" " * is_spaced + token for is_spaced, token in zip(spaces, tokens, strict=True)).lstrip(" ")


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
        is_apart = (token in wholes or is_verbatim(token)) and token[0] != "<"
        after_word = was_verbatim or _is_spaced_letter(ending[-1:])
        after_clause = ending.endswith((",", ".", ":", ";", "!", "?")) and _is_spaced_letter(ending[-2:-1])
        yield (is_apart or _is_spaced_letter(token[0])) and (after_word or (after_clause and token[0].isalpha()))
        ending, was_verbatim = (ending + token)[-2:], is_apart


def _is_spaced_letter(character: str) -> bool:
    return character.isalnum() and unicodedata.east_asian_width(character) not in ("W", "F", "H")
