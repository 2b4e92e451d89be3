"""The part `words` of a model: each target word, with its numbers in the word model and in the class model."""

from array import array
from collections.abc import Iterable

from reordertools.formats._vocabulary import Vocabulary
from reordertools.storage._mapped_words import word_arrays
from reordertools.storage.mapped import Arrays


def words_part(classes: Iterable[tuple[str, int]], model_words: Vocabulary) -> Arrays:
    """`classes` has words with their numbers in the class model. What either model does not know is its word 0."""
    words = Vocabulary(model_words)
    numbers = array("I", (number for in_model in range(len(words)) for number in (in_model, 0)))
    for word, group in classes:
        place = 2 * words.number_of(word)
        if place == len(numbers):
            numbers.extend((0, 0))
        numbers[place + 1] = group
    return [*word_arrays(words), [numbers.tobytes()]]
