"""`reorder-learn`."""

import random
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from statistics import fmean

from reordertools.errors import InputError, OptionError, require_range, warn
from reordertools.evaluation.orders import tau_and_frs
from reordertools.formats._conllu import parse_trees
from reordertools.formats._links import parse_links
from reordertools.formats._text import parse_text
from reordertools.formats.blocks import LineReader, Reader, read_together
from reordertools.formats.conllu import TreeReader, holds_trees
from reordertools.formats.output import is_compressed, open_output
from reordertools.formats.overwrites import refuse_overwrites
from reordertools.formats.streams import File, name_of
from reordertools.preorder.learned.features import Sentence
from reordertools.preorder.learned.model import sentences_of
from reordertools.preorder.learned.training import Example, train
from reordertools.runtime.workers import Workers
from reordertools.tools.corpus import require_one_stdin
from reordertools.tools.learned_file import preorderer_bytes

_MOST_HELD_BACK = 1000
_LEAST_GAIN = 0.5  # in τ, below which reordering is not worth a step in the pipeline


@dataclass(frozen=True)
class LearnStats:
    """τ, out of 100, is on the held-back sentences; None if none of them can be scored."""

    needs_trees: bool
    trained_on: int
    held_back: int
    tau_unchanged: float | None
    tau_reordered: float | None


def learn_preorderer(
    source: File,
    links: File,
    output: File,
    *,
    seed: int = 1,
    epochs: int = 4,
    max_sentences: int = 200_000,
    factor: int | None = None,
    encoding: str = "utf-8",
    jobs: int | None = None,
) -> LearnStats:
    """Learn to put source words in target order, and write a model file for `reorder_source`.

    `source` is tokenised text or CoNLL-U; a model learned from CoNLL-U needs trees when it is applied.
    A larger corpus is sampled down to `max_sentences`. The same seed gives the same file.
    """
    require_range("--epochs", epochs, 1)
    require_range("--max-sentences", max_sentences, 2)
    require_range("--seed", seed, 0)
    require_one_stdin(source, links)
    if is_compressed(output):
        raise OptionError("a model file is compressed already; give it a name such as preorder.model")
    refuse_overwrites({"source sentences": source, "links": links}, {"model": output})
    lines = LineReader(source, encoding)
    has_trees = holds_trees(lines)
    chance = random.Random(seed)
    with open_output(output) as out, Workers(jobs) as workers:
        readers: list[Reader] = [TreeReader(lines) if has_trees else lines, LineReader(links, encoding)]
        examples = _sample(_examples(readers, has_trees, factor), max_sentences, chance)
        if len(examples) < 2:
            raise InputError(name_of(links), None, "fewer than two sentences have two linked words; give more data")
        chance.shuffle(examples)
        held_back = [examples.pop() for _ in range(max(1, min(_MOST_HELD_BACK, len(examples) // 10)))]
        model = train(examples, has_trees, epochs, seed, workers)
        out.write(preorderer_bytes(model))
    before = _tau(held_back, [None] * len(held_back))
    after = _tau(held_back, model.orders([example.sentence for example in held_back]))
    if before is not None and after is not None and after < before + _LEAST_GAIN:
        warn(
            f"reordering does not help much here: held-back τ goes from {before:.1f} to {after:.1f}; "
            "the two languages may have the same order, or the links may be too noisy"
        )
    return LearnStats(has_trees, len(examples), len(held_back), before, after)


def _examples(readers: list[Reader], has_trees: bool, factor: int | None) -> Iterator[Example]:
    """The sentences that have an order to learn from."""
    for source, linked in read_together(readers):
        links = parse_links(linked)
        if has_trees:
            trees = parse_trees(source)
            links.require_within(trees.sentences.lengths())
            sentences = sentences_of(trees, factor)
        else:
            text = parse_text(source).factor(factor)
            links.require_within(text.lengths())
            sentences = [Sentence(words) for words in text]
        for sentence, pairs in zip(sentences, links, strict=True):
            # Links count a form with spaces as several tokens.
            nodes = [node for node, form in enumerate(sentence.words) for part in form.split(" ") if part]
            if len({nodes[word] for word, _ in pairs}) > 1:
                yield Example(sentence, [(nodes[word], target) for word, target in pairs])


def _sample(examples: Iterator[Example], size: int, chance: random.Random) -> list[Example]:
    sample: list[Example] = []
    for seen, example in enumerate(examples):
        if seen < size:
            sample.append(example)
        elif (place := chance.randrange(seen + 1)) < size:
            sample[place] = example
    return sample


def _tau(examples: Sequence[Example], orders: Sequence[Sequence[int] | None]) -> float | None:
    scores = [tau_and_frs(example.links, order) for example, order in zip(examples, orders, strict=True)]
    taus = [score[0] for score in scores if score]
    return 100 * fmean(taus) if taus else None
