"""Writes the synthetic Dutch-English sample in this folder: `python examples/generate.py`.

Sentences come from a few clause patterns and a small word list, so their trees and links are known exactly.
"""

import random
from pathlib import Path
from typing import NamedTuple

PRONOUNS = [("wij", "we"), ("zij", "they"), ("jullie", "you")]
PEOPLE = [("leden", "members"), ("ministers", "ministers"), ("boeren", "farmers"), ("burgers", "citizens")]
THINGS = [
    ("het", "probleem", "problem"), ("het", "voorstel", "proposal"), ("het", "verslag", "report"),
    ("het", "plan", "plan"), ("de", "resolutie", "resolution"), ("de", "wet", "law"), ("de", "begroting", "budget"),
    ("de", "richtlijn", "directive"), ("het", "verdrag", "treaty"), ("de", "regeling", "scheme"),
]  # fmt: skip
ADJECTIVES = [("nieuwe", "new"), ("oude", "old"), ("moeilijke", "difficult"), ("belangrijke", "important")]
TOPICS = [
    ("landbouw", "farming"),
    ("energie", "energy"),
    ("onderwijs", "education"),
    ("vervoer", "transport"),
]
TIMES = [("vandaag", "today"), ("morgen", "tomorrow"), ("nu", "now")]
MODALS = [("moeten", "must"), ("kunnen", "can"), ("zullen", "will")]
# Particle, verb, participle; and the English verb and participle.
VERBS = [
    ("aan", "pakken", "aangepakt", "tackle", "tackled"), ("aan", "nemen", "aangenomen", "adopt", "adopted"),
    ("af", "wijzen", "afgewezen", "reject", "rejected"), ("uit", "stellen", "uitgesteld", "postpone", "postponed"),
    ("goed", "keuren", "goedgekeurd", "approve", "approved"), ("", "steunen", "gesteund", "support", "supported"),
    ("", "bespreken", "besproken", "discuss", "discussed"), ("", "wijzigen", "gewijzigd", "amend", "amended"),
]  # fmt: skip
SAYING = [("denken", "think"), ("weten", "know"), ("hopen", "hope")]


class Word(NamedTuple):
    name: str  # unique in its sentence
    dutch: str
    english: str  # a particle has none: it is linked to its verb's
    tag: str
    head: str
    relation: str


Phrase = list[Word]
Sentence = tuple[Phrase, Phrase]  # in Dutch order, and in English order


def subject(chance: random.Random, verb: str) -> Phrase:
    if chance.random() < 0.5:
        return [Word(f"{verb} subject", *chance.choice(PRONOUNS), "PRON", verb, "nsubj")]
    noun = Word(f"{verb} subject", *chance.choice(PEOPLE), "NOUN", verb, "nsubj")
    return [Word(f"{verb} subject's article", "de", "the", "DET", noun.name, "det"), noun]


def direct_object(chance: random.Random) -> Phrase:
    article, dutch, english = chance.choice(THINGS)
    determiner = chance.choice([(article, "the"), ("dit" if article == "het" else "deze", "this")])
    phrase = [Word("article", *determiner, "DET", "object", "det")]
    if chance.random() < 0.5:
        phrase.append(Word("adjective", *chance.choice(ADJECTIVES), "ADJ", "object", "amod"))
    phrase.append(Word("object", dutch, english, "NOUN", "verb", "obj"))
    if chance.random() < 0.5:
        phrase.append(Word("preposition", "over", "on", "ADP", "topic", "case"))
        phrase.append(Word("topic", *chance.choice(TOPICS), "NOUN", "object", "nmod"))
    return phrase


def sentence(chance: random.Random) -> Sentence:
    particle, stem, participle, english, english_participle = chance.choice(VERBS)
    who, what = subject(chance, "verb"), direct_object(chance)
    when = [Word("time", *chance.choice(TIMES), "ADV", "verb", "advmod")] * (chance.random() < 0.3)
    pattern = chance.choice(["modal", "perfect", "simple", "subordinate"])
    root = "saying" if pattern == "subordinate" else "verb"
    stop = [Word("stop", ".", ".", "PUNCT", root, "punct")]
    verb = Word("verb", particle + stem, english, "VERB", "", "root")
    if pattern == "simple":
        split = [Word("particle", particle, "", "ADP", "verb", "compound:prt")] * bool(particle)
        verb = verb._replace(dutch=stem)
        return [*who, verb, *when, *what, *split, *stop], [*who, verb, *what, *when, *stop]
    if pattern == "subordinate":
        saying = Word("saying", *chance.choice(SAYING), "VERB", "", "root")
        opening = [*subject(chance, "saying"), saying, Word("that", "dat", "that", "SCONJ", "verb", "mark")]
        verb = verb._replace(head="saying", relation="ccomp")
        return [*opening, *who, *when, *what, verb, *stop], [*opening, *who, verb, *what, *when, *stop]
    helper = Word(
        "helper", *(chance.choice(MODALS) if pattern == "modal" else ("hebben", "have")), "AUX", "verb", "aux"
    )
    if pattern == "perfect":
        verb, when = verb._replace(dutch=participle, english=english_participle), []
    return [*who, helper, *when, *what, verb, *stop], [*who, helper, verb, *what, *when, *stop]


def first_figure() -> Sentence:
    """The sentence of Zwarts and Dras's Figure 1."""
    we, must, this, problem, tackle, stop = words = [
        Word("we", "wij", "we", "PRON", "verb", "nsubj"),
        Word("must", "moeten", "must", "AUX", "verb", "aux"),
        Word("this", "dit", "this", "DET", "object", "det"),
        Word("object", "probleem", "problem", "NOUN", "verb", "obj"),
        Word("verb", "aanpakken", "tackle", "VERB", "", "root"),
        Word("stop", ".", ".", "PUNCT", "verb", "punct"),
    ]
    return words, [we, must, tackle, this, problem, stop]


def links_of(dutch: Phrase, english: Phrase) -> list[tuple[int, int]]:
    places = {word.name: j for j, word in enumerate(english)}
    links = [(i, places[word.name if word.english else word.head]) for i, word in enumerate(dutch)]
    return sorted(links, key=lambda link: link[::-1])


def conllu(dutch: Phrase) -> str:
    numbers = {word.name: number for number, word in enumerate(dutch, 1)} | {"": 0}
    rows = (f"{numbers[w.name]}\t{w.dutch}\t_\t{w.tag}\t_\t_\t{numbers[w.head]}\t{w.relation}\t_\t_\n" for w in dutch)
    return "".join(rows)


def giza(number: int, listed: list[str], plain: list[str], partners: dict[int, int]) -> str:
    """`partners` gives each plain word its one listed word."""
    places = ("".join(f"{j + 1} " for j in sorted(partners) if partners[j] == i) for i in range(len(listed)))
    return (
        f"# Sentence pair ({number}) source length {len(listed)} target length {len(plain)} alignment score : 1\n"
        f"{' '.join(plain)}\nNULL ({{ }}) " + " ".join(f"{w} ({{ {p}}})" for w, p in zip(listed, places, strict=True))
    )


def main() -> None:
    chance = random.Random(1)
    distinct = {tuple(first_figure()[0]): first_figure()}
    while len(distinct) < 500:
        pair = sentence(chance)
        distinct.setdefault(tuple(pair[0]), pair)
    pairs = list(distinct.values())
    files: dict[str, list[str]] = {}
    for part, chosen in (("test", pairs[:50]), ("dev", pairs[50:100]), ("train", pairs[100:])):
        for number, (dutch, english) in enumerate(chosen, 1):
            source, target = [word.dutch for word in dutch], [word.english for word in english]
            links = links_of(dutch, english)
            records = {
                f"{part}.nl": " ".join(source),
                f"{part}.en": " ".join(target),
                f"{part}.links": " ".join(f"{i}-{j}" for i, j in links),
                f"{part}.nl.conllu": conllu(dutch),
            }
            if part == "test":
                records["en-nl.A3.final"] = giza(number, source, target, {j: i for i, j in reversed(links)})
                records["nl-en.A3.final"] = giza(number, target, source, dict(links))
            for name, record in records.items():
                files.setdefault(name, []).append(record + "\n")
    for name, lines in files.items():
        Path(__file__).with_name(name).write_text("".join(lines), encoding="utf-8")


if __name__ == "__main__":
    main()
