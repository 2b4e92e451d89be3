"""The parts of a message that a translation must copy unchanged: placeholders, options, paths and the like.

This finds more than `text/verbatim.py`, whose patterns decide a saved system's tokens and so cannot change. The
patterns here can, since the search is forced to copy what they find.
"""

import re
from collections.abc import Collection
from functools import cache, cached_property, lru_cache

import regex

from reordertools.base.formats.spans.tags import ENTITY
from reordertools.text.offsets import Span
from reordertools.text.verbatim import ANY_PLACEHOLDER, ANY_VERBATIM, PRINTF, is_verbatim

_NUMBERED = r"%L?[1-9]\d?(?![\d.,]?\d)%?"  # of Qt, KDE and Boost
_BRACES = r"\{\d++ ?,[^{}]{1,40}\}"  # of Java and C#, with a format
_VARIABLE = r"(?<![\w$])\$(?:[A-Za-z_][A-Za-z0-9_]*+|\(\w++\))"
_ESCAPE = r"""\\(?:[abfv0\\"']|x[0-9a-fA-F]{2}|u[0-9a-fA-F]{4})"""
_BEFORE_A_WORD = r"""(?<![^\s"'`‘“„«»(\[|=「（、，])"""
_VALUE = r"""[^\s"'’”»)\]、。，]*[\w>}%*/]"""
_LONG_OPTION = rf"(?<![A-Za-z0-9-])--[A-Za-z0-9][A-Za-z0-9_-]*+(?:\[={_VALUE}\]|=(?:{_VALUE})?)?"
_SHORT_OPTION = rf"{_BEFORE_A_WORD}-(?:[A-Za-z]|[a-z][A-Za-z])(?![A-Za-z0-9'’_-])"
# A dash may start a line of dialogue, as in `-I know`. Other languages also have it before an aside: `-el resto`.
_DASH_IN_ENGLISH = r"(?<=^|[.?!] )-[AI] \p{Ll}"
_DASH = r"-(?:[AEIOUYaeiouy]\p{Ll}?|\p{Ll}[aeiouy]) \p{L}"
_CAMEL_CASE = r"(?<!\w)[a-z]++[A-Z][A-Za-z0-9]*+(?!\w)"  # Irish and Zulu have ordinary words of this shape
_CALL = r"(?<![\w.:])[A-Za-z_][A-Za-z0-9_]*+(?:(?:::[A-Za-z_][A-Za-z0-9_-]*+)++(?:\(\))?|(?:\.[A-Za-z0-9_]++)*+\(\))"
WINDOWS_PATH = r"""(?<![\w%])(?:[A-Za-z]:|%\w++%|\\)\\[^\s"'’”»<>|]*[\w\\]"""
# Placeholders with only punctuation between them form one part, as does one with a suffix: `[%s]:%d`, `%dkB`.
_IN_A_RUN = r"(?:[\[(<](?&placeholder)[\])>]|(?&placeholder))"
_RUN = (
    r"(?:(?<![A-Za-z0-9_])[A-Za-z0-9_]++(?<=_))?"
    rf"(?:{_IN_A_RUN}(?:[-+*/:.,;=@_|x×#]{{0,3}}{_IN_A_RUN})++|(?&placeholder))"
    r"(?:[A-Za-z]{1,3}(?![A-Za-z])|(?:[_/.][a-z]++)++)?"
)
_NAME = r"(?:\.*+(?:[A-Za-z0-9_@+*~-]|(?&placeholder)))++"  # it does not end in a full stop
_PATH = (
    rf"(?<![A-Za-z0-9_/.<>)\]%*~-]|[\p{{L}}--\p{{Lo}}])(?:~|\.\.?|\$\w++|(?!/\d))(?:/(?:\.\.?(?=/)|{_NAME}))++/?"
    rf"|{_BEFORE_A_WORD}(?:{_NAME}/)++{_NAME}(?<=\.[a-z]{{1,5}})"
)
_NO_PLAIN_WORD = r"(?! |(?<=[A-Za-z0-9])[A-Za-z0-9]|[A-Za-z][a-z]*+(?: |$))"  # it only saves time
_MAY_HAVE_ONE = re.compile(r"[/@%{}<_\\$&~]|www\.|::|\(\)|--|(?<![A-Za-z])-[A-Za-z]|[a-z][A-Z]")

# In these formats, some characters are special everywhere. Each has its directives, and its way to escape them.
_PERCENT_FORMATS = "c objc python javascript java-printf php perl awk tcl ruby lua go d elisp librep boost gcc-internal"
_FORMATS: dict[str, tuple[str, dict[str, str]]] = {
    **dict.fromkeys(_PERCENT_FORMATS.split(), (r"%(?:<\w+>)?[-+ #'\d$.*_^,(\[\]]*+[hlL]*+.?", {"%": "%%"})),
    **dict.fromkeys(["python-brace", "csharp", "c++", "rust"], (r"\{\{|\}\}|\{[^{}]*+\}", {"{": "", "}": ""})),
    **dict.fromkeys(["lisp", "scheme"], (r"~[\d,:@#v]*+.?", {"~": ""})),
    "java": (r"''|\{(?:[^{}]|\{[^{}]*+\})*+\}", {"{": "", "}": "", "'": "''"}),
    "sh": (_VARIABLE, {"$": ""}),
}
_LITERAL = ("%%", "{{", "}}", "''")
_ORDERED = re.compile(r"%(?!\d+\$|[({]|<(?!PRI)|L?\d+%?(?![\d.]*[A-Za-z]))|\{[:!}]|^~[^/]")
_WITH_NUMBER = re.compile(r"%(\d+)\$")
_NAMED = re.compile(r"\W*\w")
_DATE_FORMAT = re.compile(r"%[-_]?[BHIMRTYbky]")  # strftime has these, and its order is free
_NEVER_MADE_UP = regex.compile(f"{PRINTF}|{_LONG_OPTION}")


class Protection:
    def __init__(self, language: str, formats: frozenset[str]) -> None:
        known = [_FORMATS[name] for name in sorted(formats) if name in _FORMATS]
        self._respellings = {sign: spelling for _, signs in known for sign, spelling in signs.items()}
        kinds = [PRINTF, ANY_PLACEHOLDER.pattern, _BRACES]
        if language != "tr" or formats:  # Turkish writes 50% as %50
            kinds.append(_NUMBERED)
        self._placeholder = regex.compile("|".join([*kinds, *(directive for directive, _ in known)]), regex.V1)
        self._language, self._has_formats = language, bool(known)

    @cached_property
    def _protected(self) -> regex.Pattern[str]:
        """Compiling it takes as long as translating a page, and many texts never need it."""
        is_english = self._language == "en"
        pieces = [_LONG_OPTION, _PATH, WINDOWS_PATH, _RUN, _CALL, ANY_VERBATIM, _VARIABLE, _ESCAPE, ENTITY.pattern]
        pieces += [f"(?!{_DASH_IN_ENGLISH if is_english else _DASH}){_SHORT_OPTION}"]
        if is_english:
            pieces.append(_CAMEL_CASE)
        defined = f"(?(DEFINE)(?<placeholder>{self._placeholder.pattern}))"
        return regex.compile(rf"{defined}{_NO_PLAIN_WORD}(?:{'|'.join(pieces)})(?![\p{{M}}\u200d])", regex.V1)

    def spans(self, text: str, start: int, end: int) -> list[Span]:
        if not (self._has_formats or _MAY_HAVE_ONE.search(text, start, end)):
            return []
        return [(start + found.start(), start + found.end()) for found in self._protected.finditer(text[start:end])]

    def respellings(self, source: str) -> dict[str, str]:
        """How a translation must write the characters that would be taken for a placeholder, or for a part of one."""
        if self._has_formats or ("%" not in source and "{" not in source):
            return self._respellings
        placeholders, rest = self._placeholder.findall(source), self._placeholder.sub(" ", source)
        percent = {"%": "%%"} if "%" not in rest and any(map(_NEVER_MADE_UP.fullmatch, placeholders)) else {}
        return percent | ({"{": "", "}": ""} if "{" in source and "{" not in rest else {})

    def placeholders(self, text: str) -> tuple[list[str], set[str]]:
        """Those that get their values by their order or number, in that order, and those that have a name."""
        found = [one for one in self._placeholder.findall(text) if one not in _LITERAL]
        numbered = {int(number[1]): f"%{one[number.end() :]}" for one in found if (number := _WITH_NUMBER.match(one))}
        named = {one for one in found if _NAMED.match(one) and not is_ordered(one) and not _WITH_NUMBER.match(one)}
        return [*filter(is_ordered, found), *map(numbered.__getitem__, sorted(numbered))], named

    def is_valid(self, source: str, translation: str, respelt: Collection[str]) -> bool:
        """Whether the translation has the source's placeholders, and none of the `respelt` characters unescaped."""
        if not self._has_formats and _DATE_FORMAT.search(source):
            return True
        rest = self._placeholder.sub(" ", translation) if respelt else ""
        return not any(sign in rest for sign in respelt) and self.placeholders(source) == self.placeholders(translation)


protection_for = cache(Protection)


def is_ordered(piece: str) -> bool:
    """Whether it has a placeholder such as `%s`, whose value depends on how many such come before it."""
    return bool(_ORDERED.search(piece.replace("%%", "")))


@lru_cache(1 << 16)
def needs_original(word: str) -> bool:
    """Whether a translation may have this word only as a copy of its source's."""
    return is_verbatim(word) or bool(_NEVER_MADE_UP.fullmatch(word))
