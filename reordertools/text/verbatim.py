"""The scanner for what is not language: tags, placeholders, URLs, e-mail addresses and identifiers."""

import regex

from reordertools.base.formats.spans.tags import ELEMENT_TAG
from .scripts import UNSPACED

# Their words may follow a URL without a space, so they belong to it only where a part of it begins.
_CLOSE_BEHIND = rf"{UNSPACED}\p{{Hangul}}"
_LETTER = rf"[\w--[_{_CLOSE_BEHIND}]]"
_IN_URL = rf"""[^\s<>"“”«»()\[\]{{}}、。，（）「」！？{_CLOSE_BEHIND}]|(?<=[/=#])[{_CLOSE_BEHIND}]++|\([^\s()]*+\)"""
_URL = (
    rf"(?<![A-Za-z0-9.-])(?:[A-Za-z]{{2,20}}://|www\.|mailto:|(?:[a-z0-9-]++\.)+[a-z]{{2,20}}(?=/\w))"
    rf"(?:{_IN_URL})+(?<![\p{{Terminal_Punctuation}}'’…])"
)
_IN_ADDRESS = rf"[{_LETTER}._%+\-]"
_ADDRESS = rf"(?<!{_IN_ADDRESS})(?:{_IN_ADDRESS}++@[{_LETTER}\-]++(?:\.[{_LETTER}\-]++)+|@[A-Za-z0-9_]++)"
_IDENTIFIER = rf"(?<![{_LETTER}_])[A-Za-z0-9]++(?:_++[A-Za-z0-9]++)+(?:\.[a-z]{{1,4}})?(?!{_LETTER})"
_SIZE = r"(?:\d++|\*(?:\d++\$)?)?"
PRINTF = (
    rf"%%|%(?:\d++\$|\([^()%]{{1,60}}\))?[-+#0]*+{_SIZE}(?:\.{_SIZE})?"
    r"(?:(?:hh|ll|[hlLjztq])(?=[diouxXeEfFgGaAcsn]))?(?:[A-Za-z@]|<PRI\w++>)"
)
# Prose has `50%off` and `<file name>`, so the tokeniser keeps only the unmistakable placeholders and tags whole.
# Saved systems were trained on its tokens, so these conditions must not change.
_COMMON_PRINTF = rf"(?!(?<=\d)%(?!\(|\d++\$)|%[-+#.\d$]*+\*)(?:{PRINTF})(?<=[sdifuxXgc@])(?![A-Za-z])"
ANY_PLACEHOLDER = regex.compile(
    rf"(?=%){_COMMON_PRINTF}|\{{\{{[^{{}}]{{0,60}}\}}\}}|[$%]?\{{[^{{}}\s]{{1,60}}\}}|\{{\}}"
)
_COMMON_TAG = rf"(?=</?[A-Za-z0-9][\w:.-]*+(?: ?/?>| [^<>=]++=)){ELEMENT_TAG}"
_ANY_VERBATIM = "|".join([_COMMON_TAG, _URL, _ADDRESS, ANY_PLACEHOLDER.pattern, _IDENTIFIER])
_VERBATIM = regex.compile(rf"({_ANY_VERBATIM})(?![\p{{M}}\u200d])", regex.V1)
_MAY_HAVE_ONE = regex.compile(r"[/@%{<_]|www\.")
# These may be translated, but a decoder would scramble their parts.
_TIME_OR_NAME = regex.compile(r"((?<![\w:])(?:\d\d?(?::\d\d)+|O'\p{Lu}\p{Ll}+)(?![\w\p{Me}]))")


def around_wholes(text: str) -> list[str]:
    """Split the text as `around_verbatim` does, but also keep times and names such as `10:30` and `O'Neill` whole."""
    parts = around_verbatim(text)
    if ":" not in text and "O'" not in text:
        return parts
    return [piece for at, part in enumerate(parts) for piece in ([part] if at % 2 else _TIME_OR_NAME.split(part))]


def around_verbatim(text: str) -> list[str]:
    """Split the text into ordinary language and verbatim strings, such as URLs, in turn.

    The first and the last item are ordinary language, and may be empty.
    """
    return _VERBATIM.split(text) if _MAY_HAVE_ONE.search(text) else [text]


def without_addresses(text: str) -> str:
    """The text with an example in place of each URL and e-mail address, which may be a secret or a person's."""
    if not _MAY_HAVE_ONE.search(text):
        return text
    return str(_VERBATIM.sub(lambda found: _example_for(found[0]), text))


def _example_for(piece: str) -> str:
    if regex.fullmatch(_URL, piece, regex.V1):
        return "https://example.org"
    return "name@example.org" if piece[0] != "@" and regex.fullmatch(_ADDRESS, piece, regex.V1) else piece


def is_verbatim(token: str) -> bool:
    return bool(_MAY_HAVE_ONE.search(token) and _VERBATIM.fullmatch(token))
