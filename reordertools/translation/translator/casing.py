"""Truecase a sentence that is in capitals or in title case, and give its translation the source's case.

source     CANNOT OPEN THE FILE      Open the File      open FILE now
searched   cannot open the file      open the file      open file now
result     NO SE PUEDE ABRIR ...     Abrir el Archivo   abrir ARCHIVO ahora
"""

from collections.abc import Collection, Sequence
from itertools import islice
from typing import NamedTuple

from reordertools.base.formats.subwords import JOINER
from reordertools.text.tokenize import Conversion
from reordertools.text.tokens import as_line, bare, escape
from reordertools.text.truecasing import Truecaser
from .forcing import TargetWord

_SHORT = 3  # letters: a heading may leave such a word in lower case, and in capitals it may be a name, as US is
_LINKING = ("with", "from", "into", "over")  # English headings may leave these in lower case too
_FORMS_JUDGED = 1000


class Style(NamedTuple):
    starts_upper: bool | None = None  # None if the source does not tell
    capitals: Collection[int] = ()  # the positions of the words in capitals
    is_upper: bool = False
    is_title: bool = False


class Casing:
    def __init__(self, truecase: Conversion, source: Truecaser | None, target: Truecaser | None) -> None:
        self._truecase, self._target = truecase, target
        self._source = source if source and _has_two_cases(source) else None
        self._target_has_cases = bool(target and _has_two_cases(target))

    def searched(self, words: Sequence[str], copied: Collection[int]) -> tuple[list[str], Style]:
        """The tokens for the search. The words at the `copied` positions stay as they are."""
        style, lowered = self._style(words, copied)
        if lowered and self._source:
            words = [self._source.lower(word) if at in lowered else word for at, word in enumerate(words)]
        tokens = self._truecase(as_line(words)).split(" ")
        for at in copied:
            tokens[at] = escape(words[at])
        return tokens, style

    def _style(self, words: Sequence[str], copied: Collection[int]) -> tuple[Style, Collection[int]]:
        """The source's style, and the positions of the words that have capitals only for that."""
        if not (source := self._source):
            return Style(), ()
        first = next((at for at, word in enumerate(words) if at in copied or word[0].isalnum()), 0)
        # If only one side of the corpus starts with capitals, the source's first letter says nothing of the target's.
        is_telling = self._target_has_cases and self._target and source.capitalises == self._target.capitalises
        letter = words[first][0] if is_telling and first not in copied and words[first].isalpha() else ""
        style = Style(letter.isupper() if letter.lower() != letter.upper() else None)
        if not words[first].isupper() and not any(word[0].isupper() for word in words[first + 1 :]):
            return style, ()
        cased = {at: word for at, word in enumerate(words) if at not in copied and word.lower() != word.upper()}
        capitals = {at for at, word in cased.items() if _is_in_capitals(source, word)}
        if capitals and all(word.isupper() for word in cased.values()):
            return style._replace(is_upper=True), cased
        if _is_title(source, list(cased.values())) and words[-1] != ".":
            style = style._replace(is_title=True)
            return style._replace(capitals=capitals), capitals | {at for at in cased if cased[at][1:].islower()}
        return style._replace(capitals=capitals), capitals

    def restored(self, tokens: list[str], words: Sequence[TargetWord], style: Style) -> list[str]:
        """The `tokens` of these target words, in the source's style."""
        if not (target := self._target):
            return tokens
        if self._target_has_cases and (style.capitals or style.is_upper or style.is_title):
            tokens = [_styled(target, token, word.sources, style) for token, word in zip(tokens, words, strict=True)]
        # After a placeholder such as `#`, the next word is not the first.
        starts_with_copy = style.starts_upper is None and words and words[0].is_forced and not tokens[0][0].isalpha()
        return target.undo(" ".join(tokens), False if starts_with_copy else style.starts_upper).split()

    def is_word(self, word: str) -> bool:
        """Whether the corpus's source has this word, and not as an acronym."""
        usual = self._source.usual.get(self._source.lower(word)) if self._source else None
        return usual is not None and not usual.isupper()

    def as_usual(self, term: str) -> str:
        """A glossary may start every term with a capital. That is dropped if the corpus mostly has none there."""
        word = term.partition(" ")[0]
        lower = self._target.lower(word) if self._target else word
        is_common = self._target and word.istitle() and self._target.usual.get(lower) == lower
        return lower + term[len(word) :] if is_common else term


def _has_two_cases(truecaser: Truecaser) -> bool:
    """Cherokee is written in capitals, and Georgian without any."""
    forms = list(islice(truecaser.usual.values(), _FORMS_JUDGED))
    return 2 * sum(form[-1].islower() and form[-1].title() != form[-1] for form in forms) > len(forms)


def _is_in_capitals(truecaser: Truecaser, word: str) -> bool:
    """Whether it is an ordinary word in capitals, and no acronym."""
    if len(word) < 2 or not word.isupper() or (len(word) <= _SHORT and word in truecaser.others):
        return False
    return not truecaser.usual.get(truecaser.lower(word), word).isupper()


def _is_title(truecaser: Truecaser, words: Sequence[str]) -> bool:
    """Whether all long words start with a capital, and most of the later ones would not in a sentence."""
    if any(word.islower() and len(word) > _SHORT and word.isalpha() and word not in _LINKING for word in words):
        return False
    later = [truecaser.usual.get(truecaser.lower(word), "") for word in words[1:] if word.istitle() and len(word) > 1]
    lower = sum(map(str.islower, later))
    return lower > 0 and words[0][0].isupper() and lower >= sum(map(str.istitle, later))


def _styled(truecaser: Truecaser, token: str, sources: Sequence[int], style: Style) -> str:
    if style.is_upper or (sources and all(at in style.capitals for at in sources)):
        return respelt(token, truecaser.upper(bare(token)))
    if style.is_title and not token.startswith(JOINER):
        words = bare(token).split(" ")  # a term may have several
        return respelt(token, " ".join(truecaser.capitalised(word) if len(word) > _SHORT else word for word in words))
    return token


def respelt(token: str, text: str) -> str:
    """The token with its joiners, but with this text."""
    return with_joiners(escape(text), token.startswith(JOINER), token.endswith(JOINER))


def with_joiners(text: str, before: bool, after: bool) -> str:
    return (JOINER if before else "") + text + (JOINER if after else "")
