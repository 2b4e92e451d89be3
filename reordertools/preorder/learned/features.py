"""What the network is told about each word. A feature is a string; those not in the model count as number 0."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from reordertools.formats.conllu import Token
from reordertools.lm._classes import induce_classes
from reordertools.preorder.learned.network import Array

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
        words = Counter(word.lower() for sentence in sentences for word in sentence.words)
        numbers = {word: number for number, (word, _) in enumerate(words.most_common(_MOST_FEATURES), 1)}
        text = ([numbers.get(word.lower(), 0) for word in sentence.words] for sentence in sentences)
        classes = dict(zip(numbers, induce_classes(text, len(numbers) + 1, _CLASSES)[1:], strict=True))
        unnumbered = cls([], classes, uses_trees)
        seen: Counter[str] = Counter()
        for word, count in Counter(word for sentence in sentences for word in sentence.words).items():
            seen.update(dict.fromkeys(unnumbered._of_word(word), count))
        if uses_trees:
            seen.update(name for sentence in sentences for name in _of_tree(sentence.tree or ()))
        return cls(
            [name for name, count in seen.most_common(_MOST_FEATURES) if count >= _LEAST_COUNT],
            classes,
            uses_trees,
        )

    def encode(self, sentences: Sequence[Sentence]) -> Array:
        """[word, feature], for the words of all the sentences in a row."""
        number = self._numbers.get
        types: dict[str, int] = {}
        tokens = [types.setdefault(word, len(types)) for sentence in sentences for word in sentence.words]
        if not tokens:
            return np.zeros((0, 1), np.int32)
        encoded = np.array([[number(name, 0) for name in self._of_word(word)] for word in types], np.int32)[tokens]
        if not self.uses_trees:
            return encoded
        syntax = [number(name, 0) for sentence in sentences for name in _of_tree(sentence.tree or ())]
        return np.hstack([encoded, np.array(syntax, np.int32).reshape(len(tokens), -1)])

    def _of_word(self, word: str) -> tuple[str, ...]:
        lower = word.lower()
        return f"word {lower}", f"class {self.classes.get(lower)}", f"end {word[0].isupper():d}{lower[-3:]}"


def _of_tree(tree: Sequence[Token]) -> list[str]:
    names: list[str] = []
    for position, (_, head, tag, relation, _, _) in enumerate(tree):
        offset = max(-6, min(6, head - position)) if head >= 0 else 0
        names += (
            f"tag {tag}",
            f"relation {relation} {offset > 0:d}",
            f"head {offset} {tree[head].tag if offset else ''}",
        )
    return names
