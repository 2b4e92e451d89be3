"""Random Dutch sentences with their English, their trees and their links.

A Dutch main clause has its finite verb second and its other verbs last. Any other clause has all its verbs last.
"""

import random
from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple, TypeVar

import lexicon

DEEPEST = 2  # clauses within clauses
Item = TypeVar("Item")
PRONOUNS = [("wij", "we", True), ("zij", "they", True), ("hij", "he", False), ("zij", "she", False)]


@dataclass(eq=False)
class Word:
    dutch: str
    english: str  # any number of words; a particle has none, and is linked to its verb's
    tag: str
    head: "Word | None" = None
    relation: str = "root"
    features: str = "_"


class Phrase(NamedTuple):
    """The same words in both orders."""

    dutch: list[Word]
    english: list[Word]

    def __add__(self, other: "Phrase") -> "Phrase":
        return Phrase(self.dutch + other.dutch, self.english + other.english)


def phrase(*words: Word) -> Phrase:
    return Phrase(list(words), list(words))


NOTHING = phrase()


class NounPhrase(NamedTuple):
    core: Phrase
    relative_clause: Phrase
    is_plural: bool

    @property
    def whole(self) -> Phrase:
        return self.core + self.relative_clause


class Verbs(NamedTuple):
    finite: Phrase  # only in a main clause
    last: Phrase
    english: list[Word]


class Grammar:
    def __init__(self, seed: int) -> None:
        self._chance = random.Random(seed)

    def sentence(self) -> Phrase:
        verb = Word("", "", "VERB")
        return self._clause(verb, 0) + phrase(Word(".", ".", "PUNCT", verb, "punct"))

    def _happens(self, share: float) -> bool:
        return self._chance.random() < share

    def _pick(self, items: Sequence[Item]) -> Item:
        """By Zipf's law, so that the end of a list is rare."""
        return self._chance.choices(items, [1 / rank for rank in range(1, len(items) + 1)])[0]

    def _english(self, translations: str) -> str:
        return self._pick(translations.split("/"))

    def _noun_phrase(self, nouns: list[lexicon.Noun], head: Word, relation: str, depth: int) -> NounPhrase:
        entry, is_plural = self._pick(nouns), self._happens(0.4)
        dutch, english = (entry.plural, entry.english_plural) if is_plural else (entry.singular, entry.english)
        noun = Word(dutch, self._english(english), "NOUN", head, relation)
        is_neuter = entry.article == "het" and not is_plural
        determiner = self._pick(
            [
                ("het" if is_neuter else "de", "the"),
                ("dit" if is_neuter else "deze", "these" if is_plural else "this"),
                ("zijn", "his"),
                ("hun", "their"),
                ("dat" if is_neuter else "die", "those" if is_plural else "that"),
            ]
        )
        core = phrase(Word(*determiner, "DET", noun, "det"))
        if self._happens(0.35):
            adjective, translations = self._pick(lexicon.ADJECTIVES)
            core += phrase(Word(adjective, self._english(translations), "ADJ", noun, "amod"))
        core += phrase(noun)
        if nouns is lexicon.THINGS and self._happens(0.4):
            core += self._topic(noun)
        has_clause = depth < DEEPEST and self._happens(0.15)
        clause = self._relative_clause(noun, nouns, is_neuter, is_plural, depth + 1) if has_clause else NOTHING
        return NounPhrase(core, clause, is_plural)

    def _topic(self, noun: Word) -> Phrase:
        """Either `plan over energie`, or the noun becomes the compound `energieplan`, which is a rare word."""
        topic, first_part, translations = self._pick(lexicon.TOPICS)
        word = Word(topic, self._english(translations), "NOUN", noun, "nmod")
        if self._happens(0.3):
            noun.dutch, noun.english = first_part + noun.dutch, f"{word.english} {noun.english}"
            return NOTHING
        return phrase(Word("over", self._english("on/about"), "ADP", word, "case"), word)

    def _subject(self, verb: Word, depth: int) -> NounPhrase:
        if self._happens(0.65):
            return self._noun_phrase(lexicon.PEOPLE, verb, "nsubj", depth)
        dutch, english, is_plural = self._pick(PRONOUNS)
        return NounPhrase(phrase(Word(dutch, english, "PRON", verb, "nsubj")), NOTHING, is_plural)

    def _time(self, verb: Word) -> Phrase:
        dutch, english = self._pick(lexicon.TIMES)
        return phrase(Word(dutch, self._english(english), "ADV", verb, "advmod")) if self._happens(0.3) else NOTHING

    def _place(self, verb: Word) -> Phrase:
        entry = self._pick(lexicon.PLACES)
        noun = Word(entry.singular, self._english(entry.english), "NOUN", verb, "obl")
        opening = Word("in", "in", "ADP", noun, "case"), Word(entry.article, "the", "DET", noun, "det")
        return phrase(*opening, noun) if self._happens(0.25) else NOTHING

    def _negation(self, verb: Word) -> Phrase:
        return phrase(Word("niet", "not", "ADV", verb, "advmod")) if self._happens(0.15) else NOTHING

    def _verbs(self, verb: Word, entry: lexicon.Verb, is_plural: bool, negation: Phrase) -> Verbs:
        """Gives `verb` its forms, in the present, the perfect or with a modal."""
        is_main, tense = verb.head is None, self._chance.choice(["present", "modal", "perfect"])
        if tense == "present":
            verb.dutch, verb.features = entry.infinitive if is_plural else entry.singular, "VerbForm=Fin"
            verb.english = self._english(entry.english if is_plural or negation.dutch else entry.english_singular)
            for word in negation.english:
                word.english = "do not" if is_plural else "does not"
            if not is_main:
                verb.dutch = entry.particle + verb.dutch
                return Verbs(NOTHING, phrase(verb), [*negation.english, verb])
            particle = phrase(Word(entry.particle, "", "ADP", verb, "compound:prt")) if entry.particle else NOTHING
            return Verbs(phrase(verb), particle, [*negation.english, verb])
        if tense == "modal":
            plural, singular, english = self._pick(lexicon.MODALS)
            forms = plural if is_plural else singular, self._english(english)
            verb.dutch, verb.english = entry.particle + entry.infinitive, self._english(entry.english)
        else:
            forms = ("hebben", "have") if is_plural else ("heeft", "has")
            verb.dutch, verb.english = entry.participle, self._english(entry.english_participle)
        verb.features = "VerbForm=Inf" if tense == "modal" else "VerbForm=Part"
        helper = Word(*forms, "AUX", verb, "aux", "VerbForm=Fin")
        english_order = [helper, *negation.english, verb]
        if is_main:
            return Verbs(phrase(helper), phrase(verb), english_order)
        return Verbs(NOTHING, phrase(helper, verb) if self._happens(0.6) else phrase(verb, helper), english_order)

    def _verb_and_object(self, verb: Word, depth: int) -> tuple[lexicon.Verb, NounPhrase]:
        if self._happens(0.75):
            return self._pick(lexicon.VERBS_OF_THINGS), self._noun_phrase(lexicon.THINGS, verb, "obj", depth)
        return self._pick(lexicon.VERBS_OF_PEOPLE), self._noun_phrase(lexicon.PEOPLE, verb, "obj", depth)

    def _relative_clause(
        self, noun: Word, nouns: list[lexicon.Noun], is_neuter: bool, is_plural: bool, depth: int
    ) -> Phrase:
        """A person is the subject of its clause, and a thing is the object."""
        verb = Word("", "", "VERB", noun, "acl:relcl")
        time, negation = self._time(verb), self._negation(verb)
        pronoun = Word("dat" if is_neuter else "die", "who", "PRON", verb, "nsubj")
        if nouns is lexicon.PEOPLE:
            entry, thing = self._verb_and_object(verb, depth)
            subject, after_verb = NOTHING, thing.whole
        else:
            pronoun.english, pronoun.relation = self._english("that/which"), "obj"
            entry, person = self._pick(lexicon.VERBS_OF_THINGS), self._subject(verb, depth)
            subject, after_verb, is_plural = person.whole, NOTHING, person.is_plural
        verbs = self._verbs(verb, entry, is_plural, negation)
        dutch = subject + time + after_verb + negation + verbs.last
        return Phrase(
            [pronoun, *dutch.dutch], [pronoun, *subject.english, *verbs.english, *(after_verb + time).english]
        )

    def _subordinate(self, head: Word, relation: str, dutch: str, english: str, depth: int) -> Phrase:
        verb = Word("", "", "VERB", head, relation)
        return phrase(Word(dutch, self._english(english), "SCONJ", verb, "mark")) + self._clause(verb, depth + 1)

    def _clause(self, verb: Word, depth: int) -> Phrase:
        subject, time, negation = self._subject(verb, depth), self._time(verb), self._negation(verb)
        thing, place, said, reason = NounPhrase(NOTHING, NOTHING, False), NOTHING, NOTHING, NOTHING
        if depth < DEEPEST and self._happens(0.2):
            entry, said = self._pick(lexicon.VERBS_OF_SAYING), self._subordinate(verb, "ccomp", "dat", "that", depth)
        else:
            (entry, thing), place = self._verb_and_object(verb, depth), self._place(verb)
        if depth == 0 and self._happens(0.25):
            reason = self._subordinate(verb, "advcl", *self._pick(lexicon.CONJUNCTIONS), depth)
        verbs = self._verbs(verb, entry, subject.is_plural, negation)

        # If something else opens a main clause, the Dutch subject follows the finite verb.
        opening = NOTHING
        if reason.dutch and self._happens(0.5):
            opening, reason = reason + phrase(Word(",", ",", "PUNCT", verb, "punct")), NOTHING
        elif depth == 0 and self._happens(0.4):
            opening, time = time, NOTHING
        front = opening + verbs.finite + subject.whole if opening.dutch else subject.whole + verbs.finite
        # The object's relative clause may come after the last verb, which makes the tree non-projective.
        early, late = (thing.core, thing.relative_clause) if self._happens(0.5) else (thing.whole, NOTHING)
        dutch = front + time + early + negation + place + verbs.last + late + said + reason
        ending = thing.whole + place + time + said + reason
        return Phrase(dutch.dutch, (opening + subject.whole).english + verbs.english + ending.english)


def first_figure() -> Phrase:
    """The sentence of Zwarts and Dras's Figure 1."""
    tackle = Word("aanpakken", "tackle", "VERB", features="VerbForm=Inf")
    we, must = Word("wij", "we", "PRON", tackle, "nsubj"), Word("moeten", "must", "AUX", tackle, "aux", "VerbForm=Fin")
    problem, stop = Word("probleem", "problem", "NOUN", tackle, "obj"), Word(".", ".", "PUNCT", tackle, "punct")
    this = Word("dit", "this", "DET", problem, "det")
    return Phrase([we, must, this, problem, tackle, stop], [we, must, tackle, this, problem, stop])
