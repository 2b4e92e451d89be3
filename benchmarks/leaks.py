"""How many training sentences can be rebuilt from a saved system's language models"""

from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

from benchmarks.experiments import experiment, kept_folder
from benchmarks.measure import heading, measure, quoted, row
from reordertools import split_tuple
from reordertools.base.io.blocks import read_lines

LONGEST = 100  # words; a chain of N-grams may be a loop


def ngrams_in(arpa: str, order: int) -> list[list[str]]:
    ngrams = (line.split("\t")[1].split(" ") for line in arpa.split("\n") if "\t" in line)
    return [ngram for ngram in ngrams if len(ngram) == order]


def chains(ngrams: list[list[str]]) -> Iterator[list[str]]:
    """Each start of a sentence that leads to an end, where each step has only one possible next word."""
    following = defaultdict(list)
    for *context, word in ngrams:
        following[tuple(context)].append(word)
    for start in ngrams:
        words = list(start)
        while (
            words[0] == "<s>"
            and len(words) < LONGEST
            and len(options := following[tuple(words[1 - len(start) :])]) == 1
        ):
            words += options
        if words[0] == "<s>" and words[-1] == "</s>":
            yield words[1:-1]


def rebuilt(arpa: str, order: int, sentences: set[str], are_tuples: bool = False) -> int:
    found = chains(ngrams_in(arpa, order))
    if are_tuples:
        found = ([word for token in chain for word in split_tuple(token)[1]] for chain in found)
    return len(sentences & set(map(" ".join, found)))


def exported(work: Path, part: str) -> str:
    return measure(f"reorder-ngram export --model {quoted(work / 'system/decoder')} --part {part}").output


def main() -> None:
    heading("corpus", "sentences", "all 4-grams", "the kept 4-grams", "3-grams", "tuple 3-grams", "tuple 2-grams")
    for corpus, source, target in (("tr-en", "tr", "en"), ("messages", "en", "es")):
        experiment(name := f"{corpus}-baseline", corpus, source, target, "--reorder none")
        work = kept_folder(name)
        sentences = set(read_lines(text := work / "given/train.tgt"))
        whole = measure(f"reorder-lm --order 4 {quoted(text)}").output
        words, tuples = exported(work, "target-lm"), exported(work, "tuple-lm")
        of_words = [rebuilt(*model, sentences) for model in ((whole, 4), (words, 4), (words, 3))]
        row(corpus, len(sentences), *of_words, *(rebuilt(tuples, order, sentences, True) for order in (3, 2)))
