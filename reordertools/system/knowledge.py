"""What a user knows better than the model: terms, corrections, and the corpus's own sentences."""

import re
from collections import Counter, defaultdict, deque
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple, TypeVar

from reordertools.corpora.pairs import open_pairs, warn_of_left_out
from reordertools.corpora.records import Record, in_one_line
from reordertools.corpora.sides import Sides
from reordertools.errors import InputError, warn
from reordertools.files.blocks import NO_TEXT
from reordertools.files.streams import File, is_lines
from reordertools.system.exact_matches import ExactMatches, key_of
from reordertools.system.glossary import Glossary, folded
from reordertools.text.offsets import Span

Source = TypeVar("Source")
Pairs = File | Mapping[str, str] | Iterable[tuple[str, str]]

_STEM = 5  # letters
# A corpus's reader knows the headers that name the languages, or say `source` and `target`.
_HEADER = re.compile(r"(?i)(?:(?:source[-_ ]?)?term|source|word|original)s?\t(?:target[-_ ]?term|translation)s?")


class Knowledge(NamedTuple):
    glossary: Glossary = Glossary()
    corrections: Mapping[str, str] = {}
    uses_corpus: bool = False

    @classmethod
    def read(cls, sides: Sides, glossary: Pairs | None, corrections: Pairs | None, uses_corpus: bool) -> "Knowledge":
        terms = Glossary() if glossary is None else Glossary(*_records(glossary, "<glossary>", sides))
        return cls(
            terms,
            {} if corrections is None else _corrections(*_records(corrections, "<corrections>", sides)),
            uses_corpus,
        )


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
    if NO_TEXT.search(pair[0] + pair[1]):
        raise InputError(name, number, "the text has a zero byte or half a character; mend or remove it")
    return Record(number, in_one_line(pair[0]), in_one_line(pair[1]))


def _corrections(name: str, records: list[Record]) -> dict[str, str]:
    """The latest correction of a sentence wins."""
    if halves := [record.line for record in records if not (record.source.strip() and record.target.strip())]:
        warn(f"{name}:{halves[0]}: left out: {len(halves):,} with one side empty")
    return {key_of(source): target.strip() for _, source, target, _ in records if source.strip() and target.strip()}


class Memory:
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
