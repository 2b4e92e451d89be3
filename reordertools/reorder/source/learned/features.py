"""What the network is told about each word. A feature is a string; those not in the model count as number 0."""

from collections import Counter
from collections.abc import Callable, Sequence
from itertools import chain
from typing import NamedTuple, TypeVar

import numpy as np

from reordertools.base.formats.trees.conllu import Token
from reordertools.text.lm._classes import induce_classes
from .network import Array

Thing = TypeVar("Thing")
Role = tuple[str, str, int, str]  # tag, relation, the head's offset and tag

_CLASSES = 64
_LEAST_COUNT = 2
_MOST_FEATURES = 100_000


class Sentence(NamedTuple):
    words: Sequence[str]
    tree: Sequence[Token] | None = None


class Features:
    """The word itself is always a word's first feature."""

    def __init__(self, names: list[str], classes: dict[str, int], uses_trees: bool) -> None:
        self.names = names
        self.classes = classes
        self.uses_trees = uses_trees
        self._numbers = {name: number for number, name in enumerate(names, 1)}

    @classmethod
    def induce(cls, sentences: Sequence[Sentence], uses_trees: bool) -> "Features":
        tokens = Counter(chain.from_iterable(sentence.words for sentence in sentences))
        words: Counter[str] = Counter()
        for token, count in tokens.items():
            words[token.lower()] += count
        numbers = {word: number for number, (word, _) in enumerate(words.most_common(_MOST_FEATURES), 1)}
        number_of = {token: numbers.get(token.lower(), 0) for token in tokens}.__getitem__
        text = (list(map(number_of, sentence.words)) for sentence in sentences)
        classes = dict(zip(numbers, induce_classes(text, len(numbers) + 1, _CLASSES)[1:], strict=True))
        unnumbered = cls([], classes, uses_trees)
        seen: Counter[str] = Counter()
        for token, count in tokens.items():
            for name in unnumbered._of_word(token):
                seen[name] += count
        for role, count in Counter(role for sentence in sentences for role in _roles(sentence.tree or ())).items():
            seen.update(dict.fromkeys(_of_role(role), count))
        names = [name for name, count in seen.most_common(_MOST_FEATURES) if count >= _LEAST_COUNT]
        return cls(names, classes, uses_trees)

    def encode(self, sentences: Sequence[Sentence]) -> Array:
        """[word, feature], for the words of all the sentences in a row."""
        words = self._numbered([word for sentence in sentences for word in sentence.words], self._of_word)
        if not self.uses_trees:
            return words
        roles = [role for sentence in sentences for role in _roles(sentence.tree or ())]
        return np.hstack([words, self._numbered(roles, _of_role)])

    def _numbered(self, things: list[Thing], describe: Callable[[Thing], tuple[str, str, str]]) -> Array:
        """Each distinct word or role is described only once."""
        distinct = {thing: at for at, thing in enumerate(dict.fromkeys(things))}
        numbers = [self._numbers.get(name, 0) for thing in distinct for name in describe(thing)]
        return np.array(numbers, np.int32).reshape(-1, 3)[list(map(distinct.__getitem__, things))]

    def _of_word(self, word: str) -> tuple[str, str, str]:
        lower = word.lower()
        return f"word {lower}", f"class {self.classes.get(lower)}", f"end {word[0].isupper():d}{lower[-3:]}"


def _roles(tree: Sequence[Token]) -> list[Role]:
    return [
        (tag, relation, head - position, tree[head].tag) if head >= 0 else (tag, relation, 0, "")
        for position, (_, head, tag, relation, _, _) in enumerate(tree)
    ]


def _of_role(role: Role) -> tuple[str, str, str]:
    tag, relation, offset, head_tag = role
    return f"tag {tag}", f"relation {relation} {offset > 0:d}", f"head {max(-6, min(6, offset))} {head_tag}"
