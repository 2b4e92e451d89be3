"""Where a text's tokens begin and end: by sacremoses, fugashi or rjieba, and by ICU in other scripts without spaces.

A library only says where to cut. It gets a copy of the text in which each character that it would mishandle is
replaced, and a cut that falls inside a grapheme moves to that grapheme's end. So every token is a substring of the
text.
"""

import re
import shlex
from collections.abc import Callable, Iterable, Iterator
from copy import copy
from functools import partial
from importlib.util import find_spec
from itertools import pairwise
from typing import Any

import regex
from icu4py.breakers import WordBreaker

from reordertools.base.errors import missing_extra
from .offsets import starts_in
from .scripts import LETTER, UNSPACED

Split = Callable[[str], list[str]]

# The modules of each extra, which is named after its language.
SEGMENTERS = {"ja": ("fugashi", "unidic_lite"), "zh": ("rjieba",)}
# Languages in which an apostrophe joins two words, each with the language whose rule in Moses cuts them: `isn 't`,
# `l' eau` or `geht ' s`. In all others it is a letter.
CONTRACTING = {
    **dict.fromkeys(["en", "tr"], "en"),
    **dict.fromkeys(["fr", "it", "ca", "ga"], "fr"),
    **dict.fromkeys(
        ["de", "nl", "sv", "is", "es", "pt", "ro", "cs", "sk", "sl", "pl", "ru", "lt", "lv", "hu", "el"], "de"
    ),
}
INNER_APOSTROPHE = re.compile(r"(?<=\w)’(?=\w)")
ZERO_WIDTH_SPACE = "\u200b"

# The libraries slow down or crash on a very long line. So it is split, at a space or a full stop if possible.
_LONGEST_PIECE = 5000
_PIECE = re.compile(rf".{{1,{_LONGEST_PIECE}}}(?:$|[ 。])|.{{{_LONGEST_PIECE}}}")
_ANY_LETTER = "א"  # it has no case, and is no abbreviation
_TIBETAN_DOT = "\u0f0b"  # it ends a syllable
# The codes are the zero-width joiners, the soft hyphen, the word joiner and Mongolian's vowel separator.
_IN_WORDS = regex.compile(rf"[\p{{L}}\p{{M}}\p{{WB=ALetter}}{_TIBETAN_DOT}\u200c\u200d\u00ad\u2060\u180e]")
_BETWEEN_LETTERS = regex.compile(r"[·‧״](?<=\w.)(?=\w)|\"(?<=\p{Hebrew}.)(?=\p{Hebrew})")
_APOSTROPHE = regex.compile(r"['’‘´]")
_APOSTROPHE_IN_WORD = regex.compile(r"['’‘´](?<=\w.)(?=\w)")
_OPENING_QUOTE = regex.compile(r"['’‘‚](?<!\w.)(?=\S)(?![.,!?])")
_CLOSING_QUOTE = regex.compile(r"['’‘](?<=\S.)(?!\w)")
_APOSTROPHE_AT_WORD = regex.compile(r"['’‘](?=\p{L})|['’](?<=[\p{L}\p{M}].)")
_UNSPACED_RUN = regex.compile(rf"[[{UNSPACED}]&&[\p{{L}}\p{{M}}]]+", regex.V1)
# With a token on each line, these are the only line breaks that can be inside a letter.
_DOUBTFUL_CUT = regex.compile(
    r"\n(?:[\p{M}\p{GCB=Extend}\p{GCB=ZWJ}\p{GCB=SpacingMark}\p{GCB=RI}\u200b]"
    r"|(?<=[\p{GCB=ZWJ}\p{GCB=Prepend}\p{ccc=Virama}]\n))"
)
_BEFORE_A_STOP = re.compile(r"(?<!\S)(\S+\.)(?!\S)(?=\s*(\S?))")
_FOREIGN_LETTER = rf"[[\p{{L}}\p{{M}}\u200c\u200d]--[{UNSPACED}]]"
_FOREIGN_WORD = regex.compile(rf"{_FOREIGN_LETTER}[{_FOREIGN_LETTER}0-9]+", regex.V1)
_MAY_BE_FOREIGN = re.compile("[^\u3001-\u3029\u3041-\u3096\u30a1-\u30ff\u4e00-\u9fff！（），：；？“”0-9]")


def has_segmenter(language: str) -> bool:
    return all(map(find_spec, SEGMENTERS.get(language, ())))


def require_segmenter(language: str) -> None:
    for module in SEGMENTERS.get(language, ()):
        if not find_spec(module):
            raise missing_extra(f"tokenising {language}", module, language)


def splitter_for(language: str) -> Split:
    """The function that cuts this language's text into tokens.

    The text must have no whitespace other than spaces. A zero-width space stays with the token before it.
    """
    split = _by_dictionary(segmenter_for(language)) if language in SEGMENTERS else _by_rules(language)
    return lambda text: split(text) if len(text) <= _LONGEST_PIECE else [x for y in pieces_of(text) for x in split(y)]


def pieces_of(line: str) -> Iterator[str]:
    return (piece for found in _PIECE.findall(line) if (piece := found.strip(" ")))


def segmenter_for(language: str) -> Split:
    require_segmenter(language)
    if language == "zh":
        import rjieba

        return lambda text: " ".join(rjieba.cut(text)).split()
    import fugashi
    import unidic_lite

    # The dictionary is named, since fugashi would prefer another that happens to be installed.
    folder = unidic_lite.DICDIR
    tagger = fugashi.GenericTagger(shlex.join(["-Owakati", "-r", f"{folder}/mecabrc", "-d", folder]))
    return lambda text: tagger.parse(text).split()


def _by_dictionary(segment: Split) -> Split:
    """Wrap a segmenter so that a word in another script, such as `MP3`, stays whole.

    The segmenter alone would cut it wherever the kind of character changes.
    """

    def split(text: str) -> list[str]:
        if not _MAY_BE_FOREIGN.search(text):
            return segment(text)
        shown = text.replace(ZERO_WIDTH_SPACE, " ")
        tokens = segment(shown)
        if shown != text or _FOREIGN_WORD.search(text):
            cuts = set(starts_in(shown, tokens))
            for word in _FOREIGN_WORD.finditer(text):
                cuts.difference_update(range(word.start() + 1, word.end()))
            tokens = _cut(text, cuts)
        return _with_whole_letters(text, "\n".join(tokens))

    return split


class _StandIns(dict[int, str]):
    """A table for `str.translate` that fills as it is used."""

    def __init__(self, known: Iterable[str]) -> None:
        super().__init__({ord(character): character for character in known} | {ord(ZERO_WIDTH_SPACE): " "})

    def __missing__(self, code: int) -> str:
        character = chr(code)
        self[code] = _ANY_LETTER if _IN_WORDS.match(character) else "0" if character.isdecimal() else character
        return self[code]


def _moses_for(language: str) -> Any:
    """sacremoses's tokeniser, without the work that took most of its time and changed nothing."""
    from sacremoses import MosesTokenizer

    moses = MosesTokenizer(language)
    lower, letters = set(moses.IsLower), set(moses.IsAlpha)  # it would make these sets at each call
    moses.islower, moses.isanyalpha = lower.issuperset, lambda text: not letters.isdisjoint(text)
    # It would look at every word for abbreviations. Only those with a full stop count, and the character after them.
    judge = moses.handles_nonbreaking_prefixes

    def with_stop_judged(found: re.Match[str]) -> str:
        return str(judge(f"{found[1]} {found[2]}")).removesuffix(found[2])

    moses.handles_nonbreaking_prefixes = partial(_BEFORE_A_STOP.sub, with_stop_judged)
    return moses


def _by_rules(language: str) -> Split:
    moses = _moses_for(language)
    for_apostrophes = copy(moses)
    # Without a language, it is spared the rules for apostrophes.
    moses.lang, for_apostrophes.lang = "", CONTRACTING.get(language, "")
    stand_ins = _StandIns(type(moses).IsAlnum)

    def split(text: str) -> list[str]:
        if text.isascii() and text.replace(" ", "").isalpha():
            return text.split()
        shown = text.replace("DOTMULTI", "DOTMULTx")  # its mark for several full stops
        if has_apostrophe := _APOSTROPHE.search(shown):
            shown = INNER_APOSTROPHE.sub("'", shown) if for_apostrophes.lang else _apostrophes_as_letters(shown)
        if not text.isascii():
            shown = _BETWEEN_LETTERS.sub(_ANY_LETTER, shown).translate(stand_ins)
        tokens: list[str] = (for_apostrophes if has_apostrophe else moses).tokenize(shown, escape=False)
        if shown != text:
            tokens = _cut(text, starts_in(shown, tokens))
        return tokens if text.isascii() else _with_whole_letters(text, _with_unspaced_words("\n".join(tokens)))

    return split


def _apostrophes_as_letters(text: str) -> str:
    """Hide the apostrophes inside words from the tokeniser, by putting a letter in their place.

    One at the edge of a word is hidden too, as in Hausa `'yan`, unless the line has a pair that could be quotes.
    """
    text = _APOSTROPHE_IN_WORD.sub(_ANY_LETTER, text)
    opening = _OPENING_QUOTE.search(text)
    has_quotes = opening and _CLOSING_QUOTE.search(text, opening.end())
    return text if has_quotes else _APOSTROPHE_AT_WORD.sub(_ANY_LETTER, text)


def _with_unspaced_words(lines: str) -> str:
    """ICU picks its dictionary by the script. Tibetan has none, and gets syllables."""
    lines = lines.replace(_TIBETAN_DOT, f"{_TIBETAN_DOT}\n")
    return str(_UNSPACED_RUN.sub(lambda run: "\n".join(["", *WordBreaker(run[0], "und"), ""]), lines))


def _cut(text: str, cuts: Iterable[int]) -> list[str]:
    """Cut the text at these places, and at its spaces."""
    return " ".join([text[start:end] for start, end in pairwise([0, *sorted(cuts), len(text)])]).split()


def _with_whole_letters(text: str, lines: str) -> list[str]:
    """`lines` has a token of the text on each."""
    if not _DOUBTFUL_CUT.search(lines):
        return lines.split()
    cuts = set(starts_in(text, lines.split()))
    for letter in LETTER.finditer(text.replace(" ", "\n")):  # so that no mark goes with the space before it
        if not cuts.isdisjoint(inside := range(letter.start() + 1, letter.end())):
            cuts.difference_update(inside)
            cuts.add(letter.end())
    return _cut(text, {cut for cut in cuts if not text.startswith(ZERO_WIDTH_SPACE, cut)})
