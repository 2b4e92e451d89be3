"""The small Dutch-English systems of the tests, with their own decoder or with one that does as it is told."""

from functools import cache

from support import DATA

import reordertools as rt
from reordertools.text.corpora.records import Sides
from reordertools.translation.interfaces import Decoded, Message
from reordertools.translation.translator.folder import Parts, read_description
from reordertools.translation.translator.overrides import Overrides
from reordertools.translation.translator.pipeline import Batch, Pipeline

SYSTEM = DATA / "system-v3"


@cache
def translator():
    return rt.Translator(SYSTEM, exact_matches=False, jobs=1)


def translated(line, **knowledge):
    return (rt.Translator(SYSTEM, jobs=1, **knowledge) if knowledge else translator()).translate([line])[0]


def linked_words(line, translation):
    return [(line[slice(*source)], translation.text[slice(*target)]) for source, target in translation.links]


class Scripted:
    """A decoder that ignores what is forced. `answer` gives a sentence's target tokens and links."""

    can_fork, chunk_bytes = False, 1

    def __init__(self, answer):
        self.answer, self.seen = answer, []

    def decode(self, block, forced):
        self.seen += block.lines()
        return [Decoded(*self.answer(line.split()), [], 0.0) for line in block.lines()]


def copying(tokens):
    return tokens, [(at, at) for at in range(len(tokens))]


def reversing(tokens):
    return tokens[::-1], [(len(tokens) - 1 - at, at) for at in range(len(tokens))]


def scrambling(chance, made_up):
    """It drops, repeats, moves and makes up tokens, and its links are of no use."""

    def answer(tokens):
        target = chance.choices([*tokens, *tokens, *made_up], k=chance.randint(0, len(tokens) + 2))
        return target, [
            (chance.randrange(len(tokens)), at) for at in range(len(target)) if tokens and chance.random() < 0.8
        ]

    return answer


def through(decoder, text, folder=SYSTEM, formats=(), glossary=None, **changes):
    """A message's translation by a system that has this decoder, and these changes to its description."""
    described = read_description(folder)._replace(**changes)
    knowledge = Overrides.read(Sides("nl", "en"), glossary, None, uses_corpus=False)
    pipeline = Pipeline(described, Parts.in_folder(folder, described), decoder, knowledge)
    return pipeline(Batch("<test>", [Message(1, text, frozenset(formats))], wants_links=True)).translations[0]
