"""The ways in which a corpus repeatedly converts numbers. A translation may change a number only in these ways.

They are learned from the word alignment, and stored as `numbers.json`.
"""

from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from decimal import Decimal
from itertools import product
from typing import NamedTuple

from reordertools.base.formats._links import parse_links
from reordertools.base.formats._text import parse_text
from reordertools.base.io.blocks import LineReader, read_together
from reordertools.base.storage.versions import versioned_file, write_versioned
from .numerals import DIGIT, MARK, Notation, Numeral, find_numerals, has_digits, word_of

FORMAT = "reordertools number rules"
VERSION = 1

_REPEATED = 2  # different sentences
# A conversion needs one of these: a count, and a share of its source word's occurrences. A common word is linked to
# many others by chance.
_ENOUGH = ((_REPEATED, 0.25), (3, 0.05))
_POWERS = {Decimal(10**power): power for power in range(2, 13)}
_PAIR_FIELDS = ("conversions", "affixes", "added_glosses")
_GLOSS_DISTANCE = 3  # tokens between a numeral and its gloss, at most
_MOST_NUMERALS = 30  # a sentence with more is a table, where values match by chance


class NumberRules(NamedTuple):
    conversions: Collection[tuple[str, str]] = ()  # of a source token, as `4` into `four` or `march` into `3`
    affixes: Collection[tuple[str, str]] = ()  # a source numeral's unit, with an affix that it gives: `milyar`, `#bn`
    units: Mapping[str, str] = {}  # the words that belong to a number on both sides: `milyon`, `million`
    source_scales: Mapping[str, int] = {}
    target_scales: Mapping[str, int] = {}
    marks: Mapping[str, str] = {}  # the target's mark between groups of digits, by `mark_keys`
    thousands: str = ""  # the target's usual mark for them
    # A gloss is the same number in another system, as the year of the era is in 明治5年（1872年）.
    added_glosses: Collection[tuple[str, str]] = ()  # a numeral, and the gloss that the target puts beside it
    omitted_glosses: Collection[str] = ()  # the labels of the source's glosses that the target leaves out

    def save(self, path: str) -> None:
        lists = {name: sorted(getattr(self, name)) for name in (*_PAIR_FIELDS, "omitted_glosses")}
        write_versioned(path, FORMAT, VERSION, self._asdict() | lists)

    @classmethod
    def load(cls, path: str) -> "NumberRules":
        damaged = "the rules for numbers are damaged; copy the system again"
        with versioned_file(path, FORMAT, VERSION, damaged) as stored:
            conversions, affixes, added = ({(a, b) for a, b in stored[name]} for name in _PAIR_FIELDS)
            scales = [dict(stored[f"{side}_scales"]) for side in ("source", "target")]
            units, marks, thousands = dict(stored["units"]), dict(stored["marks"]), stored["thousands"]
            omitted = set(stored["omitted_glosses"])
            powers = (power for side in scales for power in side.values())
            if not all(type(power) is int and power in _POWERS.values() for power in powers):
                raise ValueError
            if not all(MARK.fullmatch(mark) and not mark.isspace() for mark in [*marks.values(), thousands or ","]):
                raise ValueError
            if any(word.split() != [word] for word in units.values()):
                raise ValueError
            return cls(conversions, affixes, units, scales[0], scales[1], marks, thousands, added, omitted)


def mark_keys(numeral: str) -> list[str]:
    """Each mark in a numeral, with a 3 if three digits follow it. It then usually separates thousands."""
    groups = MARK.split(numeral)[1:]
    return [mark + ("3" if len(group) == 3 else "") for mark, group in zip(MARK.findall(numeral), groups, strict=True)]


def neighbours_of(numerals: Sequence[Numeral], at: int) -> Iterator[int]:
    """The places of the numerals that this one could be a gloss of."""
    if at and numerals[at].first - numerals[at - 1].end <= _GLOSS_DISTANCE:
        yield at - 1
    if at + 1 < len(numerals) and numerals[at + 1].first - numerals[at].end <= _GLOSS_DISTANCE:
        yield at + 1


def gloss_key(numeral: Numeral) -> str:
    return f"{numeral.label} {numeral.text}"


def learn_number_rules(source: str, target: str, links: str, unspaced: tuple[bool, bool], output: str) -> None:
    counts, seen = _Counts(Notation(unspaced[0]), Notation(unspaced[1])), set[int]()
    for blocks in read_together([LineReader(file) for file in (source, target, links)]):
        for words, block in zip(counts.words, blocks, strict=False):
            for token, count in Counter(block.data.decode().split()).items():
                words[word_of(token)] += count
        sources, targets, linked = parse_text(blocks[0]), parse_text(blocks[1]), parse_links(blocks[2])
        for at, pair in enumerate(zip(blocks[0].lines(), blocks[1].lines(), strict=True)):
            if has_digits(pair) and hash(pair[0]) not in seen:
                seen.add(hash(pair[0]))
                counts.add(sources[at], targets[at], linked[at])
    counts.rules().save(output)


class _Counts:
    def __init__(self, *notations: Notation) -> None:
        self._notations = notations
        self.words = Counter[str](), Counter[str]()
        self._linked = Counter[tuple[str, str]]()  # of which one has a number that the other side lacks
        self._as_numbers = Counter[str](), Counter[str]()  # how often such a link joins a word to a token with digits
        self._unit_links, self._affixes = Counter[tuple[str, str]](), Counter[tuple[str, str]]()
        self._units = Counter[str]()  # of the target
        self._scales = Counter[tuple[str, int]](), Counter[tuple[str, int]]()
        self._labels = Counter[tuple[str, bool]]()  # of the source, with whether their numeral was a gloss
        self._added = Counter[tuple[str, str]]()
        self._marks, self._thousands = Counter[tuple[str, str]](), Counter[str]()

    def add(self, source: Sequence[str], target: Sequence[str], links: Sequence[tuple[int, int]]) -> None:
        sources, targets = numerals = list(map(find_numerals, (source, target), self._notations))
        if max(map(len, numerals)) > _MOST_NUMERALS:
            return
        pairs = [(word_of(source[i]), word_of(target[j])) for i, j in links]
        lost, new = _unmatched(sources, targets), _unmatched(targets, sources)
        changed = [(pair, j) for pair, (i, j) in zip(pairs, links, strict=True) if i in lost or j in new]
        self._linked.update({(word, text) for (word, whole), j in changed for text in new.get(j, [whole])})
        for source_word, target_word in {pair for pair, _ in changed}:
            self._as_numbers[0][source_word] += has_digits(target_word)
            self._as_numbers[1][target_word] += has_digits(source_word)
        for at, numeral in enumerate(sources):
            is_beside_a_kept_one = any(sources[one].first not in lost for one in neighbours_of(sources, at))
            self._labels[numeral.label, is_beside_a_kept_one and numeral.first in lost] += 1
        for at, numeral in enumerate(targets):
            kept = (targets[one] for one in neighbours_of(targets, at) if targets[one].first not in new)
            self._added.update((one.text, gloss_key(numeral)) for one in kept if numeral.first in new)
        after_numerals = {numeral.end for numeral in targets}
        self._unit_links.update(pair for pair, (_, j) in zip(pairs, links, strict=True) if j in after_numerals)
        self._units.update(numeral.unit for numeral in targets if not has_digits(numeral.unit))
        self._thousands.update(key[0] for numeral in targets for key in mark_keys(numeral.text) if key[1:])
        for side in (0, 1):
            self._add_scales(side, numerals[side], numerals[1 - side])
        for ours, theirs in product(sources, targets):
            if ours.value == theirs.value:
                self._affixes[ours.unit, theirs.affix] += 1
                if MARK.split(ours.text) == MARK.split(theirs.text):
                    self._marks.update(zip(mark_keys(ours.text), MARK.findall(theirs.text), strict=True))

    def _add_scales(self, side: int, own: Sequence[Numeral], others: Sequence[Numeral]) -> None:
        """A numeral that the other side has with the same value counts for the power 0."""
        for numeral in own:
            if numeral.unit.isalpha() and numeral.value:
                ratios = {other.value / numeral.value for other in others}
                powers = [0] if 1 in ratios else [_POWERS[ratio] for ratio in ratios if ratio in _POWERS]
                self._scales[side].update((numeral.unit, power) for power in powers)

    def rules(self) -> NumberRules:
        source_scales, target_scales = map(_usual_scales, self._scales)
        affixes = {pair for pair, count in self._affixes.items() if count >= _REPEATED and pair[1][1:2].isalpha()}
        thousands = max(self._thousands, key=self._thousands.__getitem__, default="").strip()
        added = {pair for pair, count in self._added.items() if count >= _REPEATED}
        omitted = {
            label
            for (label, is_gloss), count in self._labels.items()
            if is_gloss and label.isalpha() and count >= max(_REPEATED, self._labels[label, False])
        }
        return NumberRules(
            set(self._conversions()), affixes, dict(self._explicit_units()), source_scales, target_scales,
            dict(self._changed_marks()), thousands, added, omitted,
        )  # fmt: skip

    def _conversions(self) -> Iterator[tuple[str, str]]:
        """A word must stand mostly for one number, as `four` does and `year` does not."""
        by_source, by_target = self._as_numbers
        for (source, target), count in self._linked.items():
            is_usual = any(count >= max(least, share * self.words[0][source]) for least, share in _ENOUGH)
            changes_value = DIGIT.match(source) and has_digits(target)
            is_specific = 2 * count > (by_source[source] if has_digits(target) else by_target[target])
            if is_usual and is_specific and source != target and not changes_value:
                yield source, target

    def _explicit_units(self) -> Iterator[tuple[str, str]]:
        """Japanese adds 年 to a year that has no word for it, so a unit must translate one source word."""
        for (source, unit), count in reversed(self._unit_links.most_common()):
            follows_numerals = 2 * self._units[unit] > self.words[1][unit]
            if follows_numerals and count >= max(_REPEATED, self._units[unit] / 2, self.words[0][source] / 5):
                yield source, unit

    def _changed_marks(self) -> Iterator[tuple[str, str]]:
        """A full stop that is not before three digits stays, since a version or a section may have it."""
        totals = Counter(key for key, _ in self._marks.elements())
        for (key, mark), count in self._marks.items():
            if count >= _REPEATED and 2 * count > totals[key] and key not in (".", " 3") and mark not in (key[0], " "):
                yield key, mark


def _unmatched(own: Sequence[Numeral], others: Sequence[Numeral]) -> dict[int, list[str]]:
    """The numerals whose values the other side lacks, by the positions of their tokens."""
    values = {value for other in others for value in (other.value, other.face_value)}
    texts: dict[int, list[str]] = {}
    for numeral in own:
        for at in range(numeral.first, numeral.end) if numeral.value not in values and not numeral.is_scaled else ():
            texts.setdefault(at, []).append(numeral.text)
    return texts


def _usual_scales(counts: Counter[tuple[str, int]]) -> dict[str, int]:
    """The other language often has a word for the scale too, so a power need not be the commonest."""
    found = (pair for pair, count in reversed(counts.most_common()) if count >= max(_REPEATED, counts[pair[0], 0] / 4))
    return {unit: power for unit, power in found if power}
