"""The parts of a model that depend on the target text alone: its words, their classes and the two language models."""

import os
from array import array
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from itertools import chain, islice

from reordertools.formats._vocabulary import Vocabulary
from reordertools.lm._arpa import MARKERS
from reordertools.lm._classes import induce_classes
from reordertools.lm.kneser_ney import END
from reordertools.ngram.model.words import words_part
from reordertools.ngram.training.numbered import read_numbers, write_model, write_model_of_file
from reordertools.storage.mapped import save_arrays

_CLASSES = 150
_CLASS_ORDER = 6
_FIRST = len(MARKERS)  # the number of the first word, and of the first class


def target_tasks(
    text: str, words: Vocabulary, outside_words: Vocabulary | None, order: int, paths: Mapping[str, str]
) -> Iterator[Callable[[int], None]]:
    """Jobs that each write one model, given their memory. `text` is a file of the numbers of `words`."""
    yield partial(_write_class_model, text, words, outside_words or words, paths)
    if not outside_words:
        yield partial(write_model_of_file, text, order, paths["target-lm"], prunes=True)


def _write_class_model(
    text: str, words: Vocabulary, model_words: Vocabulary, paths: Mapping[str, str], memory: int
) -> None:
    """Long n-grams of word classes see the shape of a sentence where its words are too rare."""
    import numpy as np

    def renumbered(numbers: list[int]) -> Iterator[bytes]:
        table = np.array(numbers, np.uint32)
        return (table[np.frombuffer(piece, np.uint32)].tobytes() for piece in read_numbers(text))

    count = len(words) - _FIRST
    # The whole text as one sentence, in which `count` is the boundary.
    tokens = chain.from_iterable(array("I", piece) for piece in renumbered([count] * _FIRST + [*range(count)]))
    sentence = islice(tokens, os.path.getsize(text) // 4 - 1)
    found = induce_classes([sentence], count, _CLASSES, memory=memory // 2, temp_dir=os.path.dirname(text))
    numbers = {group: number for number, group in enumerate(dict.fromkeys(found), _FIRST)}
    classes = [numbers[group] for group in found]
    save_arrays(words_part(zip(islice(words, _FIRST, None), classes, strict=True), model_words), paths["words"])
    write_model(renumbered([END] * _FIRST + classes), _CLASS_ORDER, paths["class-lm"], memory)
