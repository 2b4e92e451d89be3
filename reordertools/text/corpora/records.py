"""What the readers of a corpus give: a record for each pair, with the two wanted languages or columns in order."""

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import NamedTuple

from reordertools.base.errors import InputError, warn
from .languages import distance_between, is_well_known, language_code, language_tag, likely_script

# Each reason follows the words "left out," in a report.
UNTRANSLATED = "not translated"
FUZZY = "fuzzy, a draft or rejected"
NOT_TO_TRANSLATE = "marked not to be translated"
NOT_EQUIVALENT = "marked as no direct translation"
OBSOLETE = "obsolete"
OTHER_LANGUAGES = "in other languages"
METADATA = "a header or metadata"

_BREAK = re.compile(r"[\t\n\r]")
PICK_COLUMNS = "pick two with reorder-clean --columns"
_LANGUAGES = "languages"
_ROLES = ("(?:source|src)", "(?:target|tgt|trg)")
_TEXT_FIELDS = [re.compile(rf"{role}(?:[-_ ]?(?:text|sentence|segment|string)s?)?") for role in _ROLES]
_LANGUAGE_FIELDS = [re.compile(rf"{role}[-_ ]?(?:lang|language|locale)(?:[-_ ]?code)?") for role in _ROLES]
_ROW_NAME = re.compile(r"(?:id|no)\.?")  # or Indonesian, or Norwegian
_IDENTIFIER = re.compile(r"[^\s\d]*+\d\S*+")

Places = tuple[list[int], list[int]]  # those that may be the source, and those that may be the target


class Record(NamedTuple):
    line: int
    source: str
    target: str
    left_out: str | None = None  # why the file itself shows that this is no pair


def in_one_line(text: str) -> str:
    """The text with one space for each tab or line break and the spaces round it, and with none at its ends."""
    return " ".join(filter(None, map(str.strip, _BREAK.split(text)))) if _BREAK.search(text) else text


class OtherLanguagesError(InputError):
    """A file has no pair in the wanted languages. Among several files, that is no fault."""


class Sides(NamedTuple):
    """The user's names for the two languages, and perhaps for their columns."""

    source: str
    target: str
    columns: tuple[str, str] | None = None

    def matches(self, names: Sequence[str]) -> Places:
        """The places among `names` that are nearest to the source's name, and those nearest to the target's."""
        folded = [name.strip().casefold() for name in names]
        if self.columns:
            source, target = ([at for at, name in enumerate(folded) if name == it.casefold()] for it in self.columns)
            return source, target
        source, target = (_nearest(side, folded) for side in self[:2])
        return (source, target) if source or target else _places_of(_TEXT_FIELDS, folded)

    def places(self, names: Sequence[str]) -> tuple[int, int] | None:
        """The places of the source and the target among `names`, or None unless each has one of its own."""
        source, target = self.matches(names)
        return (source[0], target[0]) if len(source) == len(target) == 1 and source != target else None

    def without_row_names(self, names: Sequence[str], rows: Sequence[Sequence[str]]) -> tuple[str, ...]:
        """Blank out the heading `id` or `no` if its cells are row numbers, and not Indonesian or Norwegian."""

        def names_rows(at: int, name: str) -> bool:
            cells = [row[at].strip() for row in rows if at < len(row) and row[at].strip()]
            if 2 * sum(bool(_IDENTIFIER.fullmatch(cell)) for cell in cells) > len(cells):
                return True
            others = [other for other in names if not _ROW_NAME.fullmatch(other.strip().casefold())]
            return not any(" " in cell for cell in cells) and bool(_nearest(name, others))

        is_doubtful = [not self.columns and _ROW_NAME.fullmatch(name.strip().casefold()) for name in names]
        return tuple("" if is_doubtful[at] and names_rows(at, name) else name for at, name in enumerate(names))

    def not_among(self, names: Iterable[str], what: str) -> str:
        wanted = " and ".join(self.columns or self[:2])
        return f"the {what} are {', '.join(filter(None, names))[:200] or 'not named'}, and not one each for {wanted}"


def _nearest(wanted: str, names: Sequence[str]) -> list[int]:
    distances = {at: found for at, name in enumerate(names) if (found := distance_between(wanted, name)) is not None}
    least = min(distances.values(), default=0)
    return [at for at in distances if distances[at] == least]


def _places_of(fields: Sequence[re.Pattern[str]], names: Sequence[str]) -> Places:
    source, target = ([at for at, name in enumerate(names) if it.fullmatch(name.strip().casefold())] for it in fields)
    return source, target


class LanguageChooser:
    """Makes a record of each unit of one file, with the wanted languages in their order.

    `what` is the file's word for the names of its texts: languages, columns or keys. They stand on `line`, or else
    in each unit.
    """

    def __init__(self, file: str, sides: Sides, what: str = _LANGUAGES, line: int = 0) -> None:
        self._file, self._sides, self._what, self._line = file, sides, what, line
        self._has_both = False
        self._seen: dict[str, None] = {}
        self._taken: tuple[set[str], set[str]] = (set(), set())
        self._choice = lru_cache(256)(self._choose)
        self._direction = lru_cache(256)(self._direction_of)
        self._language_fields = lru_cache(256)(self._language_fields_of)

    def among(self, line: int, names: tuple[str, ...], texts: Sequence[str]) -> Record:
        """The record of a unit with a text under each name. A language that it lacks is an empty side."""
        self._line = self._line or line
        source, target, left_out = self._choice(names, tuple(bool(text.strip()) for text in texts))
        return Record(line, "" if source is None else texts[source], "" if target is None else texts[target], left_out)

    def of_fields(self, line: int, names: tuple[str, ...], texts: Sequence[str]) -> Record:
        """Like `among`, but fields such as `source_lang` may say what languages `source` and `target` are in."""
        if not (fields := self._language_fields(names)):
            return self.among(line, names, texts)
        source, target, *languages = ("" if at is None else texts[at] for at in fields)
        return self.directed(Record(line, source, target), (languages[0].strip(), languages[1].strip()))

    def directed(self, record: Record, languages: tuple[str, str]) -> Record:
        """The record of a translation from one language to another. One that is not known is taken to be wanted."""
        self._line = self._line or record.line
        if (is_reversed := self._direction(languages)) is None:
            return record._replace(left_out=OTHER_LANGUAGES)
        return record._replace(source=record.target, target=record.source) if is_reversed else record

    def finish(self) -> None:
        if self._seen and not self._has_both:
            names = sorted(self._seen) if self._what == _LANGUAGES else list(self._seen)
            advice = "check --src and --tgt" if self._what == _LANGUAGES else PICK_COLUMNS
            raise OtherLanguagesError(self._file, self._line, f"{self._sides.not_among(names, self._what)}; {advice}")
        for wanted, flag, taken in zip(self._sides[:2], ("--src", "--tgt"), self._taken, strict=True):
            if len(set(filter(None, map(likely_script, taken)))) > 1:
                mixed = " and ".join(sorted(taken))
                warn(f"{self._file}: {wanted} stands for {mixed}, whose scripts differ; name one with {flag}")

    def _choose(self, names: tuple[str, ...], is_filled: tuple[bool, ...]) -> tuple[int | None, int | None, str | None]:
        nearest = self._sides.matches(names)
        self._note(names, all(nearest) and nearest[0][0] != nearest[1][0])
        # An empty `de` gives way to a filled `de-DE`, but not to `de_comment`, which is no variety, or the other side.
        passed_over = {language_tag(names[at]) for places in nearest for at in places}
        is_free = [language_tag(name) not in passed_over for name in names]
        chosen: list[int | None] = []
        for side, places in enumerate(nearest):
            usable = [name if is_filled[at] and (at in places or is_free[at]) else "" for at, name in enumerate(names)]
            chosen.append(next(iter(self._sides.matches(usable)[side] if places else ()), None))
        source, target = chosen
        if source == target:  # one variety must not stand in for both
            source = target = None
        if source is None or target is None:
            others = (name for at, name in enumerate(names) if is_filled[at] and at not in chosen)
            return source, target, OTHER_LANGUAGES if not all(nearest) and any(map(is_well_known, others)) else None
        for taken, at in zip(self._taken, (source, target), strict=True):
            taken.add(names[at])
        return source, target, None

    def _direction_of(self, languages: tuple[str, str]) -> bool | None:
        """Whether the wanted direction is the reverse, or None if these are other languages."""
        places = self._sides.matches(languages)
        is_free = [not language_code(language) for language in languages]
        for ours in ((0, 1), (1, 0)):
            if all(at in found or is_free[at] for at, found in zip(ours, places, strict=True)):
                self._note(languages, True)
                for taken, at in zip(self._taken, ours, strict=True):
                    taken.add(languages[at])
                return ours == (1, 0)
        self._note(languages, False)
        return None

    def _language_fields_of(self, names: tuple[str, ...]) -> list[int | None] | None:
        """The places of the source, the target and their languages, if the names have those."""
        texts, languages = _places_of(_TEXT_FIELDS, names), _places_of(_LANGUAGE_FIELDS, names)
        if self._sides.columns or not any(languages) or self._sides.matches(names) != texts or not all(texts):
            return None
        self._what = _LANGUAGES
        return [next(iter(places), None) for places in (*texts, *languages)]

    def _note(self, names: Iterable[str], has_both: bool) -> None:
        self._has_both = self._has_both or has_both
        self._seen |= dict.fromkeys(() if self._has_both else names)
