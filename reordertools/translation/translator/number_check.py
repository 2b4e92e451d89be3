"""The check that a translation has each number of its source, with the same value, and no other number.

A decoder treats a numeral as a word. So one bad link in the corpus can drop it, or turn 238 into 1238. `searching.py`
searches such a sentence again, with the lost numbers forced and the invented ones barred.
"""

from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from decimal import Decimal
from itertools import product
from typing import NamedTuple

from reordertools.base.formats.subwords import JOINER
from reordertools.text.tokens import escape
from reordertools.translation.interfaces import Forced
from .forcing import TargetWord
from .number_rules import NumberRules, gloss_key, mark_keys, neighbours_of
from .numerals import MARK, Notation, Numeral, find_numerals, han_value, has_digits, word_of

_HIDDEN = "_"  # stands for a placeholder or a term, whose digits are not checked
_STEPS = (-1, 0, 1)


class Faults(NamedTuple):
    lost: list[Forced]  # what the source's numbers must give
    invented: set[int]  # the positions of target words


class NumberCheck:
    def __init__(self, rules: NumberRules | None, unspaced: tuple[bool, bool]) -> None:
        """A system from before version 4 has no rules. Its links must then show that a conversion has a source."""
        self.rules, self.has_rules = rules or NumberRules(), rules is not None
        self.source = Notation(unspaced[0], self.rules.source_scales)
        self.target = Notation(unspaced[1], self.rules.target_scales)

    def faults(self, tokens: Sequence[str], forced: Sequence[Forced], words: Sequence[TargetWord]) -> Faults:
        if not has_digits(tokens) and not has_digits([word.token for word in words]):
            return Faults([], set())
        hidden = {at for one in forced for at in range(one.first, one.end)}
        return _Sentence(self, [_HIDDEN if at in hidden else one for at, one in enumerate(tokens)], words).faults()

    def respell_copies(self, tokens: Sequence[str], words: Sequence[TargetWord]) -> None:
        """Give copied numerals the target's marks, as the corpus does. German 1.500 would be misread in English."""
        for word in words if self.rules.marks and has_digits(tokens) else ():
            text = word.token.strip(JOINER)
            if not word.is_forced and not text.isalnum() and any(tokens[at] == text for at in word.sources):
                numerals = find_numerals([text], self.source)
                if len(numerals) == 1:
                    word.token = word.token.replace(numerals[0].text, self._with_target_marks(numerals[0].text))

    def _with_target_marks(self, numeral: str) -> str:
        marks = [self.rules.marks.get(key, key[0]) for key in mark_keys(numeral)]
        if len(set(marks)) < len(set(MARK.findall(numeral))):  # only one of its two marks is known
            return numeral
        return "".join(group + mark for group, mark in zip(MARK.split(numeral), [*marks, ""], strict=True))


class _Sentence:
    def __init__(self, check: NumberCheck, tokens: Sequence[str], words: Sequence[TargetWord]) -> None:
        self._check, self._rules, self._tokens, self._words = check, check.rules, tokens, words
        targets = [_HIDDEN if word.is_forced else word.token for word in words]
        self._sources, self._targets = find_numerals(tokens, check.source), find_numerals(targets, check.target)
        self._translated = {at for word in words if not has_digits(word.token) for at in word.sources}
        # A link may go to a neighbour, as to `a` in `a week`, so conversions are looked for around each link.
        self._near = defaultdict[int, set[int]](set)  # target positions, by source position
        for place, word in enumerate(words):
            for at, step in product(word.sources, _STEPS):
                self._near[at + step].add(place)
        self._written = {one.first: one.text for one in self._targets}

    def faults(self) -> Faults:
        partners = self._partners()
        lost = [one for at, one in enumerate(self._sources) if at not in partners and not self._may_go(at, partners)]
        kept = ((self._sources[at], self._targets[place]) for at, place in partners.items())
        units = [unit for pair in kept for unit in self._lost_unit(*pair)]
        matched = set(partners.values())
        new = (one for at, one in enumerate(self._targets) if at not in matched and not self._may_come(at, matched))
        invented = {place for one in new for place in range(one.first, one.end)}
        return Faults([*self._forced(lost), *units], invented | set(self._invented_units()))

    def _partners(self) -> dict[int, int]:
        """Each source numeral's target numeral, by their places in the two lists. Linked ones are paired first."""
        by_value = defaultdict(list)
        for place, target in enumerate(self._targets):
            for value in {target.value, target.face_value}:
                by_value[value].append(place)
        partners, taken = {}, set()
        for must_be_linked, (at, source) in product((True, False), enumerate(self._sources)):
            values = (source.value, source.face_value, *self._scaled_values(source)) if at not in partners else ()
            for place in (place for value in values for place in by_value.get(value, ()) if place not in taken):
                target = self._targets[place]
                if (not must_be_linked or target.first in self._near[source.first]) and self._keeps(source, target):
                    partners[at] = place
                    taken.add(place)
                    break
        return partners

    def _may_go(self, at: int, partners: Collection[int]) -> bool:
        """Whether a source numeral that has no partner was converted or omitted as in the corpus."""
        source = self._sources[at]
        is_beside_a_kept_one = any(one in partners for one in neighbours_of(self._sources, at))
        if is_beside_a_kept_one and source.label in self._rules.omitted_glosses:
            return True
        word = word_of(self._tokens[source.first])
        texts = [self._written.get(place) or word_of(self._words[place].token) for place in self._near[source.first]]
        is_converted = not source.is_scaled and any((word, text) in self._rules.conversions for text in texts)
        return is_converted or any(han_value(text) == source.value for text in texts)

    def _may_come(self, at: int, matched: Collection[int]) -> bool:
        """Whether a target numeral that has no partner converts a word, or glosses a number, as in the corpus."""
        target = self._targets[at]
        kept = (self._targets[one] for one in neighbours_of(self._targets, at) if one in matched)
        if any((one.text, gloss_key(target)) in self._rules.added_glosses for one in kept):
            return True
        linked = (one for word in self._words[max(target.first - 1, 0) : target.end + 1] for one in word.sources)
        words = [word_of(token) for one in linked for token in self._tokens[max(one - 1, 0) : one + 2]]
        if any((word, target.text) in self._rules.conversions or han_value(word) == target.value for word in words):
            return True
        sources = self._sources_of(target.first)
        return not self._check.has_rules and all(word[:1].isalpha() for word in sources)

    def _keeps(self, source: Numeral, target: Numeral) -> bool:
        if target.affix not in ("", source.affix) and not target.is_scaled and not self._may_add(source, target.affix):
            return False
        if source.value == target.value:
            return True
        if source.face_value != target.face_value:
            return target.value in self._scaled_values(source) and target.first in self._near[source.first]
        # Only one of the two words for the scale may be known, so each must translate the other.
        if source.is_scaled:
            return not target.is_scaled and source.scale_end - 1 in self._translated
        return self._has_own_source(target.scale_end - 1)

    def _may_add(self, source: Numeral, affix: str) -> bool:
        is_same_unit = affix == f"#{source.unit}"
        if is_same_unit or (source.unit, affix) in self._rules.affixes:
            return True
        # As in 5-6 or 10-year-old. Only letters that touch the digits can change their value.
        is_apart = not any(letter.isalpha() for letter in affix.partition("#")[2][:1])
        return is_apart or (bool(source.affix) and not self._check.has_rules)

    def _scaled_values(self, source: Numeral) -> list[Decimal]:
        """Without rules, an untranslated word after a numeral may be a scale that the decoder applied."""
        if self._check.has_rules or not source.unit.isalpha() or source.end in self._translated:
            return []
        return [source.value.scaleb(power) for power in range(2, 13)]

    def _has_own_source(self, place: int) -> bool:
        """Whether the target word translates more than bare digits."""
        return any(any(map(str.isalpha, word)) or not has_digits(word) for word in self._sources_of(place))

    def _sources_of(self, place: int) -> list[str]:
        return [word_of(self._tokens[at]) for at in self._words[place].sources]

    def _lost_unit(self, source: Numeral, target: Numeral) -> list[Forced]:
        unit = None if source.affix or target.affix or source.is_scaled else self._rules.units.get(source.unit)
        if not unit or unit == target.unit or source.end in self._translated or has_digits(source.unit):
            return []
        return [Forced(source.end, source.end + 1, [escape(unit)], is_term=True)]

    def _invented_units(self) -> Iterator[int]:
        for one in self._targets:
            has_unit = not one.affix and not one.is_scaled and one.unit in self._rules.units.values()
            if has_unit and not self._has_own_source(one.end):
                yield one.end

    def _forced(self, lost: Collection[Numeral]) -> Iterator[Forced]:
        """A lost number is copied with all of its token. One that has a word for its scale is written out."""
        done = 0
        for one in sorted(lost):
            if one.first < done:
                continue
            tokens, done = list(self._tokens[one.first : one.scale_end]), one.scale_end
            is_only_scale = one.unit in self._rules.source_scales or all(map(str.isnumeric, one.unit))
            if one.is_scaled and is_only_scale and one.value == one.value.to_integral_value():
                tokens = [f"{one.value:,.0f}".replace(",", self._rules.thousands)]
            elif self._check.source.is_unspaced:
                tokens = ["".join(tokens)]
            yield Forced(one.first, done, tokens, is_term=True)


def barred_tokens(words: Sequence[TargetWord], invented: Collection[int]) -> set[str]:
    """The invented tokens that the translation does not also need elsewhere."""
    needed = {word.token for place, word in enumerate(words) if place not in invented}
    return {words[place].token for place in invented} - needed


def without_invented(words: Sequence[TargetWord], invented: Collection[int], tokens: Sequence[str]) -> list[TargetWord]:
    """A source word that gave nothing else is copied in their place, as an unknown word is."""
    translated = {at for place, word in enumerate(words) if place not in invented for at in word.sources}
    kept = []
    for place, word in enumerate(words):
        if place in invented:
            copied = sorted(set(word.sources) - translated)
            kept += [TargetWord(tokens[at], [at]) for at in copied if not has_digits(word_of(tokens[at]))]
            translated.update(copied)
        else:
            kept.append(word)
    return kept
