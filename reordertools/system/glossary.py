"""A user's terms, and where a text has them: in any case, as whole words, and the longest first."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import NamedTuple

import regex

from reordertools.corpora.records import Record
from reordertools.errors import InputError, warn
from reordertools.text.scripts import UNSPACED, normalize

# A term begins and ends where these do. In a script without spaces, and before a Korean particle, any letter may.
_CLOSE_UP = rf"[{UNSPACED}\p{{Hangul}}]"
_ATOM = regex.compile(rf"[[\w\u00ad]--{_CLOSE_UP}]++|\S\p{{M}}*+", regex.V1)
_INSIDE_KOREAN_WORD = regex.compile(r"(?<=\p{Hangul})\p{Hangul}")
_SAME = str.maketrans({"’": "'", "ı": "i", "\u0307": None, "\u00ad": None})  # İ folds to i and a dot


class Term(NamedTuple):
    start: int
    end: int
    translation: str | None  # None if it is left untranslated
    is_capitalised: bool  # in the glossary, and not in the text


def folded(text: str) -> str:
    return text.lower() if text.isascii() else normalize("NFC", text).casefold().translate(_SAME)


class Glossary:
    def __init__(self, name: str = "", records: Iterable[Record] = ()) -> None:
        self._entries: dict[tuple[str, ...], dict[str, str]] = defaultdict(dict)  # translations, by exact spelling
        self._lengths: dict[str, set[int]] = defaultdict(set)  # of the terms that start with an atom
        for line, source, target, _ in records:
            source, target = (" ".join(normalize("NFC", side).split()) for side in (source, target))
            if not source or not target:
                raise InputError(name, line, "a term needs a translation; give the term itself to leave it as it is")
            atoms = tuple(map(folded, _ATOM.findall(source)))
            if (earlier := self._entries[atoms].get(source, target)) != target:
                warn(f"{name}:{line}: {source} has the translation {earlier} already; this later one is taken")
            self._entries[atoms][source] = target
            self._lengths[atoms[0]].add(len(atoms))

    def __bool__(self) -> bool:
        return bool(self._entries)

    def terms_in(self, text: str, start: int, end: int, barred: Collection[int]) -> list[Term]:
        """The terms in this part of the text, in their order. None begins or ends at a `barred` offset."""
        taken, terms = bytearray(end - start), []
        for term in sorted(self._candidates(text, start, end), key=lambda term: term.start - term.end):
            first, last = term.start - start, term.end - start
            if term.start not in barred and term.end not in barred and not any(taken[first:last]):
                taken[first:last] = b"\1" * (last - first)
                terms.append(term)
        return sorted(terms, key=lambda term: term.start)

    def _candidates(self, text: str, start: int, end: int) -> Iterator[Term]:
        found = list(_ATOM.finditer(text, start, end))
        atoms = tuple(folded(one[0]) for one in found)
        for at, atom in enumerate(atoms):
            for length in self._lengths.get(atom, ()):
                spellings = self._entries.get(atoms[at : at + length]) if at + length <= len(atoms) else None
                if spellings and not _INSIDE_KOREAN_WORD.match(text, first := found[at].start()):
                    written = text[first : (last := found[at + length - 1].end())]
                    source = written if written in spellings else max(spellings)  # lower case, if it has that
                    translation = None if spellings[source] == source else spellings[source]
                    yield Term(first, last, translation, source[0].isupper() and not written[0].isupper())


def has_terms(translation: str, terms: Iterable[str]) -> bool:
    return all(folded(term) in folded(translation) for term in terms)
