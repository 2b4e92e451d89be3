"""`reorder-learn --links`: read and sample the examples, train on most, and measure on the rest."""

import random
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from itertools import chain
from statistics import fmean
from typing import TYPE_CHECKING

import numpy as np

from reordertools.alignment.encoder import open_encoder
from reordertools.base import options
from reordertools.base.declarations import checked
from reordertools.base.errors import InputError, warn
from reordertools.base.formats._links import parse_links
from reordertools.base.formats.links import links_reader
from reordertools.base.formats.trees._conllu import parse_trees
from reordertools.base.formats.trees.conllu import holds_heads, sentence_reader, text_in
from reordertools.base.io.blocks import LineReader, Reader, read_together
from reordertools.base.io.output import open_output, refuse_overwrites
from reordertools.base.io.streams import File, StrPath, name_of
from reordertools.base.runtime.workers import Workers, job_count
from reordertools.base.storage.archives import require_archive_name
from reordertools.reorder.metrics import tau_and_frs
from reordertools.reorder.source.model_file import preorderer_bytes
from reordertools.text.rawness import warn_if_raw
from .features import Sentence
from .model import LearnedOrder, sentences_of
from .training import NEIGHBOUR_GAINS, Example, train

if TYPE_CHECKING:
    from reordertools.alignment.encoder.encoding import Encoder
    from .word_vectors import TrainingVectors

_LEAST_GAIN = 0.5  # in τ, below which reordering is not worth a step in the pipeline
_MOST_HELD_BACK = 1000


@dataclass(frozen=True)
class LearnStats:
    """τ, out of 100, is on the held-back sentences; None if none of them can be scored."""

    needs_trees: bool
    trained_on: int
    held_back: int
    tau_unchanged: float | None
    tau_reordered: float | None


@checked(options.LEARN)
def learn_preorderer(
    source: File,
    links: File,
    output: File,
    *,
    seed: int = options.SEED.default,
    epochs: int | None = None,
    max_sentences: int = options.MAX_SENTENCES.default,
    factor: int | None = None,
    encoding: str = options.ENCODING.default,
    jobs: int | None = None,
    encoder: StrPath | None = None,
) -> LearnStats:
    """Learn to put source words in target order, and write a model file for `reorder_source`.

    `source` is tokenised text or CoNLL-U; a model learned from trees needs trees when it is applied.
    By default there are 2 `epochs`, and more on a small corpus.
    A larger corpus is sampled down to `max_sentences`. The same seed gives the same file.
    A model that learns from one `factor` of the tokens looks at that one when it is applied.
    With a pretrained `encoder`, which is a name on the Hugging Face hub or a folder, the model also sees its vectors.
    Encoding uses `jobs` cores, but training uses only one.
    """
    jobs = job_count(jobs)
    require_archive_name(output, "preorder.model")
    refuse_overwrites({"source sentences": source, "links": links}, {"model": output})
    pretrained = None if encoder is None else open_encoder(encoder)
    lines = LineReader(source, encoding)
    has_trees = holds_heads(lines)
    chance = random.Random(seed)
    with open_output(output) as out:
        readers: list[Reader] = [sentence_reader(lines), links_reader(LineReader(links, encoding))]
        warn_if_raw(readers[:1])
        examples = sample_of(read_examples(readers, has_trees, factor), max_sentences, chance)
        if len(examples) < 2:
            raise InputError(name_of(links), None, "fewer than two sentences have two linked words; give more data")
        held_back = hold_back(examples, chance)
        with _vectors_of(examples, pretrained, jobs) as vectors:
            model = replace(train(examples, has_trees, epochs, seed, vectors), factor=factor)
        model, orders = with_best_gain(model, held_back)
        out.write(preorderer_bytes(model))
    before = mean_tau(held_back, [None] * len(held_back))
    after = mean_tau(held_back, orders)
    if before is not None and after is not None and after < before + _LEAST_GAIN:
        warn(
            f"reordering does not help much here: held-back τ goes from {before:.1f} to {after:.1f}; "
            "the two languages may have the same order, or the links may be too noisy"
        )
    return LearnStats(has_trees, len(examples), len(held_back), before, after)


@contextmanager
def _vectors_of(examples: list[Example], encoder: "Encoder | None", jobs: int) -> "Iterator[TrainingVectors | None]":
    sentences = [example.sentence.words for example in examples]
    if unfit := encoder and encoder.why_unfit(chain.from_iterable(sentences), "source"):
        warn(f"{unfit}, so the order is learned without it")
    if not encoder or unfit:
        yield None
        return
    from .word_vectors import training_vectors

    with Workers(jobs) as workers, training_vectors(encoder, sentences, workers) as vectors:
        yield vectors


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
    """Choose the successor model's weight by FRS, and return the model with its orders of these sentences.

    The successor model is biased towards the original order. That helps if the pair model is weak, as on a small
    corpus, but undoes the right swaps of a good one. The default weight stays unless it loses by more than a standard
    error.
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
