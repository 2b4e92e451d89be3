"""The sentences that a preorderer learns from, and those that it is judged on."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import replace
from statistics import fmean

import numpy as np

from reordertools.evaluation.orders import tau_and_frs
from reordertools.files.blocks import Reader, read_together
from reordertools.formats._links import parse_links
from reordertools.formats.trees._conllu import parse_trees
from reordertools.formats.trees.conllu import text_in
from reordertools.preorder.learned.features import Sentence
from reordertools.preorder.learned.model import LearnedOrder, sentences_of
from reordertools.preorder.learned.training import NEIGHBOUR_GAINS, Example

_MOST_HELD_BACK = 1000


def read_examples(readers: list[Reader], has_trees: bool, factor: int | None) -> Iterator[Example]:
    """The sentences that have an order to learn from."""
    for source, linked in read_together(readers):
        links = parse_links(linked)
        if has_trees:
            trees = parse_trees(source)
            links.require_within(trees.sentences.lengths())
            sentences = sentences_of(trees, factor)
        else:
            text = text_in(source, readers[0]).factor(factor)
            links.require_within(text.lengths())
            sentences = [Sentence(words) for words in text]
        for sentence, pairs in zip(sentences, links, strict=True):
            if has_trees:  # links count a form with spaces as several tokens
                nodes = [node for node, form in enumerate(sentence.words) for part in form.split(" ") if part]
                pairs = [(nodes[word], target) for word, target in pairs]
            if any(word != pairs[0][0] for word, _ in pairs):
                yield Example(sentence, pairs)


def sample_of(examples: Iterator[Example], size: int, chance: random.Random) -> list[Example]:
    sample: list[Example] = []
    for seen, example in enumerate(examples):
        if seen < size:
            sample.append(example)
        elif (place := chance.randrange(seen + 1)) < size:
            sample[place] = example
    return sample


def hold_back(examples: list[Example], chance: random.Random) -> list[Example]:
    """Shuffle the examples, and take some out."""
    chance.shuffle(examples)
    return [examples.pop() for _ in range(max(1, min(_MOST_HELD_BACK, len(examples) // 10)))]


def with_best_gain(model: LearnedOrder, held_back: Sequence[Example]) -> tuple[LearnedOrder, list[list[int]]]:
    """The model with the gain for neighbours that gives the best FRS, and its orders of these sentences.

    The network's guess at the next word leans to the word that is next already. That mends a weak order of the pairs,
    as from a small corpus, but undoes right swaps in a good one. The usual gain stays unless it loses by more than a
    standard error.
    """
    orders = model.orders_by_gain([example.sentence for example in held_back], NEIGHBOUR_GAINS)
    scores = [[tau_and_frs(one.links, order) for one, order in zip(held_back, some, strict=True)] for some in orders]
    frs = np.array([[score[1] for score in some if score] for some in scores])  # [gain, sentence]
    best = int(frs.sum(axis=1).argmax())
    better = frs[best] - frs[0]
    if len(better) < 2 or better.mean() <= better.std(ddof=1) / len(better) ** 0.5:
        best = 0
    return replace(model, neighbour_gain=NEIGHBOUR_GAINS[best]), orders[best]


def mean_tau(examples: Sequence[Example], orders: Sequence[Sequence[int] | None]) -> float | None:
    scores = [tau_and_frs(example.links, order) for example, order in zip(examples, orders, strict=True)]
    taus = [score[0] for score in scores if score]
    return 100 * fmean(taus) if taus else None
