"""The grammars of format strings, by gettext's names for them, such as `c` for the flag `c-format`."""

import re
from functools import cache, lru_cache

from reordertools.text.verbatim import PRINTF, is_verbatim

# PHP's `'x` sets the padding, and Go's `[1]` the argument.
_FLAGS_AND_WIDTH = r"(?:'.(?=\d)|[-+ #'\d$.*_^,<(]|\[\d++\])*+"
_PERCENT = rf"%(?:\([^()]*+\))?{_FLAGS_AND_WIDTH}[hlLjztq]*+(?:(?<=<)PRI\w++>|.)?"
_LIKE_PRINTF = "c objc python javascript php awk tcl lua go d elisp librep modula2 sh-printf gfc-internal"
_BRACES = r"\{(?:[^{}]|\{[^{}]*+\})*+\}"
_NUMBERED = r"%L?[1-9]\d?(?![\d.,]?\d)%?"  # of Qt, KDE and Boost
_DOUBLED, _NO_BRACES = {"%": "%%"}, {"{": "", "}": ""}
# Each format's directives, and how its ordinary text must spell the characters that start them.
_GRAMMARS: dict[str, tuple[str, dict[str, str]]] = {
    name: grammar
    for names, grammar in {
        _LIKE_PRINTF: (_PERCENT, _DOUBLED),
        "gcc-internal": (r"%<.*?%>|%[\d$q+#lw.*]*+.?", _DOUBLED),
        "java-printf": (rf"%{_FLAGS_AND_WIDTH}[tT]?.?", _DOUBLED),
        "perl": (rf"%{_FLAGS_AND_WIDTH}v?[\d$.*]*+[hlLqV]*+.?", _DOUBLED),
        "ruby": (rf"%[-+ #\d.]*+(?:\{{\w++\}}|<\w++>[-+ #\d.]*+.?)|{_PERCENT}", _DOUBLED),
        "boost": (rf"%\d++%|%\|[^|]*+\||{_PERCENT}", _DOUBLED),
        "ocaml": (rf"@(?:\[(?:<[^<>]*+>)?|.)?|{_PERCENT}", _DOUBLED),
        "object-pascal": (r"%[\d*]*+:?-?[\d.*]*+.?", _DOUBLED),
        "smalltalk ycp": (r"%.?", _DOUBLED),
        "qt": (r"%L?\d\d?", {}),
        "qt-plural": (r"%L?n", {}),
        "kde kde-kuit": (r"%[1-9]\d*+", {}),
        "python-brace csharp c++ rust": (r"\{\{|\}\}|" + _BRACES, _NO_BRACES),
        "java perl-brace": (_BRACES, _NO_BRACES),
        "lisp scheme": (r"~(?:'.|[-+\d,:@#vV])*+(?:/[^/]*+/|(?s:.))?", {"~": ""}),
        "sh": (r"\$(?:[A-Za-z_][A-Za-z0-9_]*+|\{[^{}]*+\})", {"$": ""}),
    }.items()
    for name in names.split()
}
# Without a flag, `%file` is probably one placeholder and not `%f`.
_USUAL = rf"(?<!\d)%(?:(?![sd][A-Z])[A-Za-z_][A-Za-z0-9_]{{2,}}+%?|<\w++>[sdf])|{PRINTF}"
_LITERAL = ("%%", "{{", "}}")
_ORDERED = re.compile(r"%(?!\d+[$:]|[({]|<(?!PRI)|L?\d+%?(?![\d.]*[A-Za-z])|\w+%$)|\{[:!}]|^~[^/]")
_WITH_NUMBER = re.compile(r"%(\d+)\$")
_NAMED = re.compile(r"\W*\w")
_DATE_FORMAT = re.compile(r"%[-_]?[BHIMRTYbky]")  # strftime has these, and its order is free
_NEVER_MADE_UP = re.compile(rf"{PRINTF}|--[A-Za-z0-9]\S*")


class FormatGrammar:
    """The placeholders of a message with these format flags. With no known flag, they are the commonest kinds."""

    def __init__(self, language: str, formats: frozenset[str]) -> None:
        known = [_GRAMMARS[name] for name in sorted(formats) if name in _GRAMMARS]
        self._respellings = {sign: spelling for _, signs in known for sign, spelling in signs.items()}
        self.is_flagged = bool(known)
        # The flag's own grammar comes first. A message may also be filled in by another mechanism.
        kinds = [*(directive for directive, _ in known), _USUAL]
        if language != "tr" or formats:  # Turkish writes 50% as %50
            kinds.append(_NUMBERED)
        self.directive = re.compile("|".join(kinds))
        self._placeholder = re.compile(rf"{self.directive.pattern}|\{{[^{{}}\s]*+\}}")

    def respellings(self, source: str) -> dict[str, str]:
        """How a translation must spell the characters that would be read as the start of a placeholder."""
        if self.is_flagged or "%" not in source:
            return self._respellings
        if "%" in self.directive.sub("", source):  # so it is a per cent sign here
            return {}
        return _DOUBLED if any(map(_NEVER_MADE_UP.fullmatch, self.directive.findall(source))) else {"%": ""}

    def placeholders(self, text: str) -> tuple[list[str], set[str]]:
        """Those that get their values by their order or number, in that order, and those that have a name."""
        found = [one for one in self._placeholder.findall(text) if one not in _LITERAL]
        numbered = {int(number[1]): f"%{one[number.end() :]}" for one in found if (number := _WITH_NUMBER.match(one))}
        named = {one for one in found if _NAMED.match(one) and not is_ordered(one) and not _WITH_NUMBER.match(one)}
        return [*filter(is_ordered, found), *map(numbered.__getitem__, sorted(numbered))], named

    def is_valid(self, source: str, translation: str) -> bool:
        """Whether the translation has the source's placeholders, and no stray character that would start another."""
        if not self.is_flagged and _DATE_FORMAT.search(source):
            return True
        before, after = (self._placeholder.sub(" ", text) for text in (source, translation))
        has_stray = any(sign in after and sign not in before for sign in self.respellings(source))
        return not has_stray and self.placeholders(source) == self.placeholders(translation)


grammar_for = cache(FormatGrammar)


def is_ordered(piece: str) -> bool:
    """Whether it has a placeholder such as `%s`, whose value depends on how many such come before it."""
    return bool(_ORDERED.search(piece.replace("%%", "")))


@lru_cache(1 << 16)
def needs_original(word: str) -> bool:
    """Whether a translation may have this word only as a copy of its source's."""
    return is_verbatim(word) or bool(_NEVER_MADE_UP.fullmatch(word))
