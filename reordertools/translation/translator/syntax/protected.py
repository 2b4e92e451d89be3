"""Find the parts of a plain text that are not prose, which a translation must copy unchanged.

There will always be syntax that we do not know, so most of this describes no syntax in particular. A run of characters
without spaces is verbatim as a whole if it has a sigil where prose has none:

    Set key=value (see ~/notes) for :user and/or R&D, at 50%.
        vvvvvvvvv      vvvvvvv      vvvvv

This finds more than `text/verbatim.py`, whose patterns decide a saved system's tokens and so cannot change.
"""

import re
from bisect import bisect_left
from collections.abc import Iterable
from functools import cache

import regex

from reordertools.base.formats.spans.tags import ENTITY
from reordertools.text.offsets import Edited, Span
from reordertools.text.scripts import UNSPACED
from reordertools.text.verbatim import around_verbatim
from .format_strings import FormatGrammar

MASK = "\ue000"  # replaces each character of a piece that is already known to be verbatim
MASKED = re.compile(f"{MASK}+")
_BRACED = r"\{(?:[^{}]|\{(?:[^{}]|\{[^{}]*+\})*+\})*+\}"
# `{a}`, `[[a]]`, `[^1]`, `[NAME]`, `((a))`, `%%a%%`, `<% a %>` and entities
_DELIMITED = re.compile(
    rf"{_BRACED}|\[\[[^][]*+\]\]|\[(?:\^\w++|[A-Z][A-Z\d_]++)\]|\(\(\w++\)\)|%%\w++%%|<%.{{0,200}}?%>|{ENTITY.pattern}"
)
_BBCODE = re.compile(r"\[/?[A-Za-z*]{1,10}(?:=[^][]*+)?\]")
# A quotation that has an option is a command.
_COMMAND = re.compile(
    r"""(?a)(?<=["'`‘“„«「])(?<![\w.,!?].)(?:[\w%./-]++ ){0,4}--?[A-Za-z][^"'’”“»」]{0,60}+(?=["'’”“»」](?!\w))"""
)
_OPTION = re.compile(r"(?<![A-Za-z0-9-])--?[A-Za-z]")
_LONE_DASH = re.compile(r"(?<=[\s(])--?(?=[\s).,]|$)")  # beside an option, it is an argument and not punctuation
_MAY_HAVE_ONE = re.compile(
    rf"[{MASK}\\^_{{}}|=@#~*$%<>+§¤¦¬]|[&/:!(\[]\S|\]\w|/(?!\S)|(?<![A-Za-z0-9])[-.][^\s.]|www\.|[a-z][A-Z]"
)

# A word of these scripts may follow a piece without a space.
WORD_CHARACTER = _WORD = rf"[[\w{MASK}]--[{UNSPACED}\p{{Hangul}}]]"
_LETTER = rf"[A-Za-z{MASK}]"
_INSIDE = rf"[^\s()\[\]{UNSPACED}]*+"
# Brackets may hold spaces only after a sigil, or after the name of a function.
_IN_BRACKETS = (
    r"(?<=[$%#@\\]|(?<!\w)[a-z_]\w*!?)\((?:[^()]|\([^()]*+\)){0,80}+\)|(?<=[$%#@\\])\[[^\[\]]*+\]"
    rf"|\]?\({_INSIDE}\)|\[(?:{_INSIDE}\[{_INSIDE}\])*+{_INSIDE}\]"
)
# A part of a run: a word, a group in brackets, a quoted value, an escape or a sigil.
_PART = rf"""{_WORD}++|{_IN_BRACKETS}|(?<==)(?:"[^"]*+"|'[^']*+')|\\[^\s\w]|[\\^{{}}|=@#~*$%<>+&/§¤¦¬]|(?<=-)\?"""
# Other punctuation belongs to a run only if more of the run follows it, or if it matches the run's start.
_RUN = rf"(?:(?:[.,:;!-]|(?<!-)\?){{0,4}}+(?:{_PART}))++(?:(?<=(?<!{_WORD}):\w++):|(?<==)\.++|(?<=/)\.\.)?"
_START = rf"""(?<=(?:^|[\s(\[|,/「（、，。“‘«„`{UNSPACED}])["']?)"""
_SIGILS = (
    r"[\\^_{}|=@#¤¦¬]|&&|::|//",
    r"[~<>](?!\d)|§(?=[a-z])",  # but not `~5` or `<5`
    r"(?<=[A-Za-z])&(?=[a-z])|(?<=[A-Z]{2})&",  # `a&b` and `AT&T`, but not `R&D`
    rf"\*(?=[^\s\w]{{0,2}}{_WORD})(?![A-Z])|(?<={_WORD})\*++(?={_WORD})|(?<=/)\*",  # `*.txt`, but not `*Note` or `a*`
    rf"\$(?={_LETTER}|[(\[@?*])|(?<={_LETTER})\$(?! ?\d)",  # `$a` and `a$`
    r"(?<![A-Z])\$[1-9](?![.,]?\w| .{1,2}illion)",  # `$1`, but not `US$1`, `$1.50` or `$1 million`
    rf"(?<!\d\s?)%(?![\d\s]|$)|(?<={_LETTER})%(?!\d)",  # away from a number
    rf"(?<!{_WORD}|[.?!)\]])(?:[&:!](?={_LETTER})|&\d)|(?<!\S)\.(?=[a-z{MASK}])",  # `:user`, `!user` and `.profile`
    rf"(?<={_LETTER})[+\[]|\+(?={_LETTER})|\](?={_LETTER}|\()",  # `Ctrl+S`, `a[0]` and `[a]b`
    rf"(?<={_LETTER})\((?:\d\w?|[^\s()]*[,{MASK}][^\s()]*)?\)",  # `A()`, `ls(1)` and `A(b,c)`
    rf"{_START}\.{{0,2}}/(?=\.?{_LETTER})|/(?:[\w.-]*\.[a-z]{{1,5}}\b|(?<={_LETTER}/)(?![\w/]))",  # paths
    rf"(?:{_START}|(?<={MASK}))--(?=\[?{_WORD})|{_START}-(?=\d)",  # `--force` and `-5`
)
# Placeholders with only punctuation between them form one piece, as does one with a suffix: `[%s]:%d`, `%dkB`.
_AFFIX = rf"(?<=\d){MASK}|{MASK}(?!{MASK})(?:[^\s\w{MASK}'\"]{{1,5}}{MASK}|[A-Za-z]{{1,2}}B?(?![A-Za-z])|[/.][a-z0-9])"
_IN_ENGLISH = (
    # A short option. A dash may also start a line of dialogue: `-I know`.
    rf"{_START}(?!(?<=^|[.?!] )-(?:[AI] \p{{Ll}}|[A-Z][a-z']++(?!  |, -)))-(?={_LETTER}|\?)",
    r"(?<=(?<!\w)[a-z]+)[A-Z]|(?<=[a-z]):(?=[A-Za-z])",  # `aB` and `a:b`, which are words in Irish or Finnish
    r"\((?<=(?<!\w)[a-z]\w*\()(?!(?:i?e)?s\))",  # a call, but not `file(s)`
)
# Other languages also have a dash before an aside: `-el resto`.
_ASIDE = r"(?i:[aeiouy]\p{L}?|\p{L}[aeiouy]) \p{L}"
_ELSEWHERE = (rf"{_START}-(?!{_ASIDE})(?:[a-z]?[A-Za-z]|(?i:[b-df-hj-np-tv-xz\d])++)(?![\w'’])",)


@cache
def _patterns(is_english: bool) -> tuple[regex.Pattern[str], regex.Pattern[str]]:
    """They are compiled on first use, because that takes as long as translating a page."""
    sigils = "|".join([*_SIGILS, *(_IN_ENGLISH if is_english else _ELSEWHERE)])
    guard = r"(?=[^a-z0-9 ])"  # it only saves time
    return regex.compile(f"{guard}(?:{_AFFIX}|(?!{MASK})(?:{sigils}))", regex.V1), regex.compile(_RUN, regex.V1)


def with_masked(text: str, spans: Iterable[Span]) -> str:
    return Edited(text, ((start, end, MASK * (end - start)) for start, end in spans)).text


def _masks(found: re.Match[str]) -> str:
    return MASK * len(found[0])


def _with_known_pieces_masked(text: str, grammar: FormatGrammar) -> str:
    """Mask the placeholders, entities, URLs and identifiers, and whatever is in braces."""
    if grammar.is_flagged:
        text = grammar.directive.sub(_masks, text)
    text = _DELIMITED.sub(_masks, _BBCODE.sub(_masks, text) if "[/" in text else text)
    if "-" in text and _OPTION.search(text):
        text = _LONE_DASH.sub(_masks, _COMMAND.sub(_masks, text))
    text = grammar.directive.sub(_masks, text)
    return "".join(MASK * len(part) if at % 2 else part for at, part in enumerate(around_verbatim(text)))


def with_verbatim_masked(text: str, language: str, grammar: FormatGrammar) -> str:
    """Mask the verbatim pieces of a text, in which some may be masked already."""
    if not grammar.is_flagged and not _MAY_HAVE_ONE.search(text):
        return text
    text = _with_known_pieces_masked(text, grammar)
    sigil, run = _patterns(language == "en")
    if sigils := [found.start() for found in sigil.finditer(text)]:
        runs = (found.span() for found in run.finditer(text))
        text = with_masked(text, (one for one in runs if bisect_left(sigils, one[0]) < bisect_left(sigils, one[1])))
    return text
