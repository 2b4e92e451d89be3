"""The language model of more target text than the corpus has.

It is estimated from the corpus's target side too. So it knows every word that a tuple can give, and text from another
domain does not make it shun the corpus's own words.
"""

from collections.abc import Callable, Sequence
from functools import partial
from os.path import dirname

from reordertools.files.blocks import LineReader, read_blocks
from reordertools.files.output import open_output
from reordertools.formats._text import parse_text
from reordertools.formats._vocabulary import Vocabulary
from reordertools.lm.kneser_ney import END, automaton_rows, require_plain_words
from reordertools.ngram.training.counting import Counted
from reordertools.ngram.training.numbered import read_numbers
from reordertools.storage._mapped_words import word_arrays
from reordertools.storage.mapped import save_arrays


def mono_task(
    texts: Sequence[LineReader], corpus: Counted, order: int, path: str
) -> tuple[Callable[[int], None], Vocabulary]:
    """Read the texts, and return the job that estimates their model, with the vocabulary that it keeps in memory.

    The job's argument is its memory budget.
    """
    words, text = Vocabulary(corpus.target_words), f"{path}.text"
    with open_output(text) as out:
        out.write_all(read_numbers(corpus.target_text))
        for lines in texts:
            for block in read_blocks(lines):
                require_plain_words(sentences := parse_text(block))
                out.write(words.numbers_of(sentences, END))
    return partial(_write_model, text, words, order, path), words


def _write_model(text: str, words: Vocabulary, order: int, path: str, memory: int) -> None:
    rows = automaton_rows(read_numbers(text), order, memory, dirname(path), prunes=True)
    save_arrays([*word_arrays(words), rows], path)
