"""What overrides the model: a user's glossary and corrections, and the corpus's own translations."""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

import regex

from reordertools.base.errors import InputError, warn
from reordertools.base.io.blocks import require_characters
from reordertools.base.io.streams import File, is_lines
from reordertools.text.corpora.pairs import open_pairs, warn_of_left_out
from reordertools.text.corpora.records import Record, Sides, in_one_line
from reordertools.text.offsets import Span
from reordertools.text.scripts import UNSPACED, normalize
from .exact_matches import ExactMatches, key_of

# A term begins and ends where these do. In a script without spaces, and before a Korean particle, any letter may.
_CLOSE_UP = rf"[{UNSPACED}\p{{Hangul}}]"
_ATOM = regex.compile(rf"[[\w\u00ad]--{_CLOSE_UP}]++|\S\p{{M}}*+", regex.V1)
_INSIDE_KOREAN_WORD = regex.compile(r"(?<=\p{Hangul})\p{Hangul}")
_SAME = str.maketrans({"’": "'", "ı": "i", "\u0307": None, "\u00ad": None})  # İ folds to i and a dot
Source = TypeVar("Source")
Pairs = File | Mapping[str, str] | Iterable[tuple[str, str]]

_STEM = 5  # letters
# A corpus's reader knows the headers that name the languages, or say `source` and `target`.
_HEADER = re.compile(r"(?i)(?:(?:source[-_ ]?)?term|source|word|original)s?\t(?:target[-_ ]?term|translation)s?")


class Term(NamedTuple):
    start: int
    end: int
    translation: str | None  # None if it is left untranslated
    is_capitalised: bool  # in the glossary, and not in the text


def folded(text: str) -> str:
    return text.lower() if text.isascii() else normalize("NFC", text).casefold().translate(_SAME)


class Glossary:
    """Finds terms in any case, as whole words, and the longest first."""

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


class Overrides(NamedTuple):
    glossary: Glossary = Glossary()
    corrections: Mapping[str, str] = {}
    uses_corpus: bool = False

    @classmethod
    def read(cls, sides: Sides, glossary: Pairs | None, corrections: Pairs | None, uses_corpus: bool) -> "Overrides":
        terms = Glossary() if glossary is None else Glossary(*_records(glossary, "<glossary>", sides))
        corrected = {} if corrections is None else _corrections(*_records(corrections, "<corrections>", sides))
        return cls(terms, corrected, uses_corpus)


def _records(given: Any, name: str, sides: Sides) -> tuple[str, list[Record]]:
    """Read a file of pairs or its lines, or take a mapping or pairs of strings as they are."""
    if is_lines(given):
        given = list(given.items() if isinstance(given, Mapping) else given)
        if not all(isinstance(item, str) for item in given):
            return name, [_record(name, *numbered) for numbered in enumerate(given, 1)]
    try:
        reader = open_pairs([given], None, sides)
        records = [record for batch in reader.records() for record in batch]
    except InputError as error:
        fault, _, advice = error.cause.rpartition("; ")
        if "--encoding" in advice:  # that flag is for the text to translate
            raise InputError(error.file, error.line, f"{fault}; save the file as UTF-8") from None
        raise
    if records and _HEADER.fullmatch(f"{records[0].source.strip()}\t{records[0].target.strip()}"):
        del records[0]
    warn_of_left_out(reader.name, Counter(record.left_out for record in records if record.left_out))
    return reader.name, [one for one in records if not one.left_out and (one.source.strip() or one.target.strip())]


def _record(name: str, number: int, pair: Any) -> Record:
    if not isinstance(pair, tuple | list) or len(pair) != 2 or not all(isinstance(side, str) for side in pair):
        raise InputError(name, number, "expected two strings: a source and its translation")
    require_characters(name, number, pair[0] + pair[1])
    return Record(number, in_one_line(pair[0]), in_one_line(pair[1]))


def _corrections(name: str, records: list[Record]) -> dict[str, str]:
    """The latest correction of a sentence wins."""
    if halves := [record.line for record in records if not (record.source.strip() and record.target.strip())]:
        warn(f"{name}:{halves[0]}: left out: {len(halves):,} with one side empty")
    return {key_of(source): target.strip() for _, source, target, _ in records if source.strip() and target.strip()}


class TranslationMemory:
    """Whole translations that people made."""

    def __init__(self, corrections: Mapping[str, str], corpus: ExactMatches | None) -> None:
        self._corrections, self._corpus = corrections, corpus

    def __bool__(self) -> bool:
        return bool(self._corrections or self._corpus)

    def matches(self, source: str) -> Iterator[tuple[str, bool]]:
        """The source's translations, the best first, each with whether it is a correction."""
        key = key_of(source)
        if key in self._corrections:
            yield self._corrections[key], True
        if self._corpus and (translation := self._corpus.get(key)):
            yield translation, False


def carried(
    links: Iterable[tuple[Source, Span]], text: str, match: str, words: Sequence[Span]
) -> list[tuple[Source, int]]:
    """Links into the decoder's `text`, as links to those `words` of a person's translation that begin alike."""
    places: defaultdict[str, deque[int]] = defaultdict(deque)
    for at, (start, end) in enumerate(words):
        places[folded(match[start:end])[:_STEM]].append(at)
    links, partners = list(links), {}
    for start, end in sorted({span for _, span in links}):
        if alike := places[folded(text[start:end])[:_STEM]]:
            partners[start, end] = alike.popleft()
    return [(source, partners[span]) for source, span in links if span in partners]
