"""Which of a user's files make a corpus: two that hold a side each, or one that holds both."""

import os
import re
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from reordertools.base.errors import InputError, OptionError
from reordertools.base.io.blocks import LineReader, read_blocks
from reordertools.base.io.decoding import COMPRESSED
from reordertools.base.io.kinds import SGML, WMT_XML, corpus_form
from reordertools.base.io.streams import File, name_of
from .languages import distance_between, is_well_known, language_code
from .pairs import CorpusReader, holds_both_sides, pairs_in
from .records import OTHER_LANGUAGES, OtherLanguagesError, Record, Sides

_WRAPPING = {"sgm", "xml", "txt", "gz", "bz2", "xz", "zst"}
_ROLES = {"src": 0, "source": 0, "tgt": 1, "trg": 1, "target": 1, "ref": 1}
_ROLE_BEFORE_ENDING = re.compile(r"[-._](?:src|ref|tgt)(?=\.[^./]+$)")


def existing(name: str) -> str | None:
    """The file, or a compressed one of that name."""
    return next(filter(os.path.isfile, (name + suffix for suffix in ("", *COMPRESSED))), None)


def side_of(prefix: str, language: str, role: str) -> str | None:
    """WMT puts `src` or `ref` in a name; if there are both, `role` chooses."""
    starts = [prefix, *(f"{prefix}{mark}{word}" for word in (role, "src", "ref") for mark in "-.")]
    marked = (f"{start}.{language}.{ending}" for start in starts for ending in ("sgm", "xml"))
    return next(filter(None, map(existing, (f"{prefix}.{language}", *marked))), None)


def files_named_by(given: File, sides: Sides) -> list[File]:
    """A name that is not a file may be the two sides' prefix, as for Moses's clean-corpus-n.perl."""
    if isinstance(given, str | os.PathLike) and not os.path.exists(prefix := os.fspath(given)):
        source, target = side_of(prefix, sides.source, "src"), side_of(prefix, sides.target, "ref")
        if source and target:
            return [source, target]
    return [given]


def is_reversed(first: File, second: File, sides: Sides) -> bool:
    """Whether the endings of two sides' files say that the target's comes first."""
    one, other = (_side_named(_split(name_of(file))[1], sides) for file in (first, second))
    if one is not None and one == other:
        raise OptionError(
            f"by their endings, {name_of(first)} and {name_of(second)} are both in {sides[one]}; "
            f"give a file for {sides.source} and one for {sides.target}"
        )
    return one == 1 or other == 0


def records_in(files: Sequence[File], sides: Sides, encoding: str | None) -> Iterator[tuple[str, list[Record]]]:
    """The records of all the files in batches, each with its file's name. Some file must have both languages."""
    mismatches: list[OtherLanguagesError | None] = []
    for corpus in _corpora(files, sides, encoding):
        if isinstance(corpus, LineReader):
            for block in read_blocks(corpus):
                lines = zip(block.numbers, block.lines(), strict=True)
                yield corpus.name, [Record(number, line, "", OTHER_LANGUAGES) for number, line in lines]
            continue
        try:
            yield from ((corpus.name, batch) for batch in corpus.records())
            mismatches.append(None)
        except OtherLanguagesError as error:
            mismatches.append(error)
    if mismatches[0] and all(mismatches):
        raise mismatches[0]


def _corpora(files: Sequence[File], sides: Sides, encoding: str | None) -> Iterator[CorpusReader | LineReader]:
    """A reader for each corpus, and one of lines for each file that is one side in another language.

    Two files are one corpus if their names differ only in the language, or else if one follows the other.
    """
    names = list(map(name_of, files))
    partners = _partners(names, sides)
    waiting = {at: LineReader(file, encoding, takes_any_form=True) for at, file in enumerate(files)}
    for at in range(len(files)):
        if not (first := waiting.pop(at, None)):
            continue
        partner, is_second = partners.get(at, (at + 1, False))
        endings = {_side_named(_split(name)[1], sides) for name in (first.name, *names[partner : partner + 1])}
        is_whole = len(files) == 1 or corpus_form(first.opening) not in (None, SGML, WMT_XML)
        if is_whole or (endings != {0, 1} and holds_both_sides(first, sides)):
            yield pairs_in([first], sides)
        elif at in partners and partner in waiting:
            yield pairs_in([waiting.pop(partner), first] if is_second else [first, waiting.pop(partner)], sides)
        elif partners and _is_in_another_language(first.name, sides):
            yield first
        elif partner in waiting and partner not in partners:
            yield pairs_in(_in_order(first, waiting.pop(partner), sides), sides)
        else:
            raise InputError(first.name, 1, "this holds one side; give the other side's file after it")


def _in_order(first: LineReader, second: LineReader, sides: Sides) -> list[LineReader]:
    for file in (first, second):
        if _is_in_another_language(file.name, sides):
            cause = f"by its ending, this is in neither {sides.source} nor {sides.target}; check --src and --tgt"
            raise InputError(file.name, 1, cause)
    return [second, first] if is_reversed(first.name, second.name, sides) else [first, second]


def _partners(names: Sequence[str], sides: Sides) -> dict[int, tuple[int, bool]]:
    """For each file whose name differs from another's in one word: the other's place, and whether that is the source.

    `src` and `tgt` do not tell the languages, so there the source is the file that was given first.
    """
    partners: dict[int, tuple[int, bool]] = {}
    by_roles = (sorted(pair) for pair in _pairs_by_word(names, _ROLES.get))
    for source, target in (*_pairs_by_word(names, partial(_side_named, sides=sides)), *by_roles):
        if source not in partners and target not in partners:
            partners |= {source: (target, False), target: (source, True)}
    return partners


def _pairs_by_word(names: Sequence[str], side_named: Callable[[str], int | None]) -> Iterator[tuple[int, int]]:
    """The places of two paths that are the same but for a word that names a side. Endings are tried first."""
    by_rest: dict[str, tuple[list[int], list[int]]] = {}
    for at, name in enumerate(names):
        path = ".".join(_split(name))
        path = _ROLE_BEFORE_ENDING.sub("", path) if side_named(_split(name)[1]) is not None else path
        words = {word.span() for pattern in (r"[^./]+", r"[^./_-]+") for word in re.finditer(pattern, path)}
        for start, end in sorted(words, key=lambda span: (-span[1], span[0])):
            if (side := side_named(path[start:end])) is not None:
                by_rest.setdefault(f"{path[:start]}*{path[end:]}", ([], []))[side].append(at)
    return (pair for places in by_rest.values() for pair in zip(*places, strict=False))


def _split(name: str) -> tuple[str, str]:
    """A path's stem and its ending, without what only says how the text is packed: `a` and `en` for `a.en.txt.gz`."""
    folder, file = os.path.split(name)
    parts = file.split(".")
    while len(parts) > 1 and parts[-1] in _WRAPPING:
        parts.pop()
    return os.path.join(folder, ".".join(parts[:-1])), parts[-1]


def _side_named(part: str, sides: Sides) -> int | None:
    """0 if this part of a name is the source's language, and 1 if it is the target's. `en-de` is neither."""
    distances = [distance_between(language, part) for language in sides[:2]]
    found = [(distance, side) for side, distance in enumerate(distances) if distance is not None]
    halves = {language_code(half) for half in re.split("[-_]", part)}
    names_both = len(halves) == 2 and halves == set(map(language_code, sides[:2]))
    return min(found)[1] if found and distances[0] != distances[1] and not names_both else None


def _is_in_another_language(name: str, sides: Sides) -> bool:
    ending = _split(name)[1]
    is_code = re.fullmatch(r"[a-z]{2,3}(?:[-_]\w+)?", ending) and is_well_known(ending)
    is_wanted = any(distance_between(language, ending) is not None for language in sides[:2])
    return bool(is_code) and not is_wanted and all(map(language_code, sides[:2]))
