"""The language models and word classes of a translation model, estimated from scratch files of word numbers."""

import os
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, islice
from os.path import dirname

from reordertools.base.formats._text import parse_text
from reordertools.base.formats._vocabulary import Vocabulary
from reordertools.base.io.blocks import LineReader, read_blocks
from reordertools.base.io.output import open_output
from reordertools.base.storage._mapped_words import word_arrays
from reordertools.base.storage.mapped import Arrays, save_arrays
from reordertools.text.lm._arpa import MARKERS
from reordertools.text.lm._classes import induce_classes
from reordertools.text.lm.kneser_ney import END, automaton_rows, require_plain_words
from .counting import Counted

_CLASSES = 150
_CLASS_ORDER = 6
_FIRST = len(MARKERS)  # the number of the first word, and of the first class
_PIECE_BYTES = 1 << 18


def target_tasks(
    text: str, words: Vocabulary, outside_words: Vocabulary | None, order: int, paths: Mapping[str, str]
) -> Iterator[Callable[[int], None]]:
    """Jobs that each write one model, given their memory. `text` is a file of the numbers of `words`."""
    yield partial(_write_class_model, text, words, outside_words or words, paths)
    if not outside_words:
        yield partial(write_model, text, order, paths["target-lm"], prunes=True)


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
    found = induce_classes([sentence], count, _CLASSES, memory=memory // 2, temp_dir=dirname(text))
    numbers = {group: number for number, group in enumerate(dict.fromkeys(found), _FIRST)}
    classes = [numbers[group] for group in found]
    save_arrays(words_part(zip(islice(words, _FIRST, None), classes, strict=True), model_words), paths["words"])
    rows = automaton_rows(renumbered([END] * _FIRST + classes), _CLASS_ORDER, memory, dirname(text))
    save_arrays([rows], paths["class-lm"])


def read_numbers(path: str) -> Iterator[bytes]:
    """Yield a file of 32-bit word numbers in batches. It has END after each sentence."""
    with open(path, "rb") as file:
        yield from iter(partial(file.read, _PIECE_BYTES), b"")


def write_model(
    text: str, order: int, path: str, memory: int, prunes: bool = False, words: Vocabulary | None = None
) -> None:
    """Estimate a model from a file of word numbers. If the `words` are given, they are stored with it."""
    rows = automaton_rows(read_numbers(text), order, memory, dirname(path), prunes)
    save_arrays([rows] if words is None else [*word_arrays(words), rows], path)


def mono_task(
    texts: Sequence[LineReader], corpus: Counted, order: int, path: str
) -> tuple[Callable[[int], None], Vocabulary]:
    """Read the texts, and return the job that estimates their model, with the vocabulary that it keeps in memory.

    The job's argument is its memory budget. The model is estimated from the corpus's target side too, so that it knows
    every word that a tuple can give, and text from another domain does not make it avoid the corpus's own words.
    """
    words, text = Vocabulary(corpus.target_words), f"{path}.text"
    with open_output(text) as out:
        out.write_all(read_numbers(corpus.target_text))
        for lines in texts:
            for block in read_blocks(lines):
                require_plain_words(sentences := parse_text(block))
                out.write(words.numbers_of(sentences, END))
    return partial(write_model, text, order, path, prunes=True, words=words), words


def words_part(classes: Iterable[tuple[str, int]], model_words: Vocabulary) -> Arrays:
    """Number each target word in the word model and the class model. A word that a model lacks gets its number 0."""
    words = Vocabulary(model_words)
    numbers = array("I", (number for in_model in range(len(words)) for number in (in_model, 0)))
    for word, group in classes:
        place = 2 * words.number_of(word)
        if place == len(numbers):
            numbers.extend((0, 0))
        numbers[place + 1] = group
    return [*word_arrays(words), [numbers.tobytes()]]
