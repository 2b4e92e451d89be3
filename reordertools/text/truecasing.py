"""Giving each word its usual case, as Moses's truecaser does, so that `The` and `the` are one word.

A capital is taken only from where `undo` gives one back: the first word of a line, of a sentence, or of a quotation
after a colon.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence

import regex

from reordertools.base.formats.spans.tags import TAG
from reordertools.base.formats.subwords import JOINER
from reordertools.base.io.streams import File
from reordertools.base.storage.versions import versioned_bytes, versioned_file
from .tokens import bare, is_punctuation
from .verbatim import is_verbatim

FORMAT = "reordertools truecaser"
VERSION = 1

_DOTTED_I = ("tr", "az", "crh", "gag")  # these have i and İ, and ı and I
_SENTENCE_END = regex.compile(r"\p{Sentence_Terminal}")
_QUOTE = regex.compile(r"\p{Quotation_Mark}")


def _words(tokens: Sequence[str]) -> Iterator[tuple[int, bool]]:
    """The place of each token whose case may change, and whether a sentence starts with it."""
    is_first, sign_before, quotes = True, "", 0
    for at, token in enumerate(tokens):
        if token.isalpha() or not (is_punctuation(text := bare(token)) or is_verbatim(text)):
            yield at, is_first
            is_first, sign_before = False, ""
            continue
        if _QUOTE.fullmatch(text):
            quotes += 1
            if quotes % 2 and sign_before == ":":
                is_first = True
            elif not quotes % 2 and sign_before != ".":  # "Why?" she asked.
                is_first = False
        elif _SENTENCE_END.fullmatch(text):
            is_first = not token.endswith(JOINER)
        elif (text in (",", ";", ")") and sign_before != ".") or (is_verbatim(text) and not TAG.fullmatch(text)):
            is_first = False
        sign_before = text


def _lower(word: str, language: str) -> str:
    return (word.replace("İ", "i").replace("I", "ı") if language in _DOTTED_I else word).lower()


class CaseCounts:
    """How tokenised text spells its words where they do not start a sentence, and how its lines start."""

    def __init__(self, lines: Iterable[str] = ()) -> None:
        self.forms: Counter[str] = Counter()
        self.capital_lead = 0  # lines whose first word starts in upper case, less those in lower case
        for line in lines:
            tokens = line.split()
            words = [(tokens[at].strip(JOINER), is_first) for at, is_first in _words(tokens)]
            self.forms.update(form for form, is_first in words if not is_first and form.lower() != form.upper())
            letter = words[0][0][:1] if words else ""
            self.capital_lead += letter.isupper() - letter.islower()

    def add(self, other: "CaseCounts") -> None:
        self.forms.update(other.forms)
        self.capital_lead += other.capital_lead


class Truecaser:
    def __init__(self, language: str, usual: list[str], others: list[str], capitalises: bool) -> None:
        """`others` are the rarer forms that were seen, which may stay inside a sentence."""
        self._stored = {"usual": usual, "others": others, "capitalises": capitalises}
        self._language, self.capitalises = language, capitalises
        self.usual = {_lower(form, language): form for form in usual}
        self.others = set(others)

    @classmethod
    def learn(cls, language: str, counts: CaseCounts) -> "Truecaser":
        by_word = defaultdict(list)
        for form, _ in counts.forms.most_common():
            by_word[_lower(form, language)].append(form)
        others = [form for forms in by_word.values() for form in forms[1:]]
        return cls(language, [forms[0] for forms in by_word.values()], others, counts.capital_lead > 0)

    @classmethod
    def load(cls, language: str, file: File) -> "Truecaser":
        damaged = "this is not a truecaser, or it is damaged; make one with reorder-tokenize --save-truecaser"
        with versioned_file(file, FORMAT, VERSION, damaged) as stored:
            if any(form.split() != [form] for form in stored["usual"]):
                raise ValueError
            return cls(language, stored["usual"], stored["others"], bool(stored["capitalises"]))

    def to_bytes(self) -> bytes:
        return versioned_bytes(FORMAT, VERSION, self._stored)

    def apply(self, line: str) -> str:
        tokens = line.split()
        for at, is_first in _words(tokens):
            word = tokens[at].strip(JOINER)
            if is_first or word not in self.others:
                tokens[at] = tokens[at].replace(word, self.usual.get(_lower(word, self._language), word))
        return " ".join(tokens)

    def undo(self, line: str, starts_upper: bool | None = None) -> str:
        """Sentences get their capitals back, if the text that was learned from had them.

        If `starts_upper` is given, it decides for the line's first sentence.
        """
        tokens = line.split()
        capitalises = self.capitalises if starts_upper is None else starts_upper
        for at, is_first in _words(tokens) if capitalises or self.capitalises else ():
            if is_first and capitalises:
                word = tokens[at].strip(JOINER)
                tokens[at] = tokens[at].replace(word, self.capitalised(word))
            capitalises = self.capitalises
        return " ".join(tokens)

    def lower(self, word: str) -> str:
        return _lower(word, self._language)

    def upper(self, word: str) -> str:
        return (word.replace("i", "İ") if self._language in _DOTTED_I else word).upper()

    def capitalised(self, word: str) -> str:
        """A word that has a capital already, as `iPhone` does, stays. So does Georgian, which has no title case."""
        if not word.islower() or len(capital := word[0].title()) > 1:
            return word
        if self._language == "nl" and word.startswith("ij"):
            return f"IJ{word[2:]}"
        return ("İ" if word[0] == "i" and self._language in _DOTTED_I else capital) + word[1:]
