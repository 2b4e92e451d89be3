"""`reorder-source` as an object."""

import io
from collections.abc import Iterable, Sequence
from itertools import islice
from typing import BinaryIO

from reordertools.base import options
from reordertools.base.declarations import checked
from reordertools.base.errors import OptionError, warn
from reordertools.base.formats._orders import Orders
from reordertools.base.formats._text import parse_text
from reordertools.base.formats.trees._conllu import parse_trees
from reordertools.base.formats.trees.conllu import count_unparsed
from reordertools.base.io.blocks import Block
from reordertools.base.io.streams import File, StrPath, as_sentences
from reordertools.base.runtime.threads import MODEL_LOCK
from reordertools.text.values import Sentence, as_lines, words_of
from .parsing.parser import Parser, parse_chunk, tree_block, with_absolute_folder
from .reordering import Reordering

_BATCH_SENTENCES = 500


class Preorderer:
    """A model that chooses each sentence's order, as `reorder_source` does. Get one from `load` or `train`."""

    def __init__(self, _reordering: Reordering, _parser: Parser | None) -> None:
        self._reordering, self._parser = _reordering._replace(file=None), _parser if _reordering.needs_trees else None

    @classmethod
    @checked(options.SOURCE)
    def load(
        cls,
        model: StrPath | BinaryIO,
        *,
        parser: Parser | None = None,
        threshold: float = options.THRESHOLD.default,
        punctuation: str = options.PUNCTUATION.default,
        heads: str = options.HEADS.default,
        factor: int | None = None,
    ) -> "Preorderer":
        """Load a model, with the arguments of `reorder_source`. It needs the `parser` unless it learned from text."""
        parser = parser and with_absolute_folder(parser)
        return cls(Reordering.of(model, threshold, punctuation, heads, factor), parser)

    @classmethod
    @checked(options.SOURCE)
    def train(
        cls,
        sentences: Iterable[Sentence],
        links: File | Iterable[Iterable[Sequence[float]]],
        *,
        seed: int = options.SEED.default,
        epochs: int | None = None,
        jobs: int | None = None,
        encoder: StrPath | None = None,
    ) -> "Preorderer":
        """Learn the target's order as `learn_preorderer` does, from source sentences and the links of each.

        The sentences may be what `Tokenizer` returns, and the links what `Aligner` returns.
        """
        from .learned.learn import learn_preorderer

        source, links = as_sentences(as_lines(sentences, "<sentences>"), "<sentences>"), as_lines(links, "<links>")
        learn_preorderer(source, links, model := io.BytesIO(), seed=seed, epochs=epochs, jobs=jobs, encoder=encoder)
        return cls.load(io.BytesIO(model.getvalue()))

    @checked(options.SOURCE)
    def save(self, model: StrPath | BinaryIO) -> None:
        """Write a model that was learned or loaded from a file, whole or not at all."""
        from .model_file import save_source_model

        save_source_model(self._reordering.model, model)

    def order(self, words: Sentence) -> list[int]:
        """Return the words' old positions in their new sequence, so `[words[i] for i in order]` is the new sentence."""
        return self.order_batch([words])[0]

    @checked(options.SOURCE)
    def order_batch(self, sentences: Iterable[Sentence]) -> list[list[int]]:
        """Return the order of each sentence."""
        if isinstance(sentences, str):
            raise OptionError("give a list of sentences, not one string")
        lines = (" ".join(words_of(words, "<sentences>", number)) for number, words in enumerate(sentences, 1))
        orders: list[list[int]] = []
        while batch := list(islice(lines, _BATCH_SENTENCES)):
            block = Block.of(batch, "<sentences>", first=len(orders) + 1)
            orders += orders_of(self._reordering, self._parser, block)
        return orders


def orders_of(reordering: Reordering, parser: Parser | None, tokens: Block) -> Orders:
    """The orders of tokenised text, which is parsed first if there is a parser."""
    if not parser:
        if reordering.needs_trees:
            raise OptionError(f"the {reordering.model.name} model needs trees; load it with parser=Parser(LANGUAGE)")
        return reordering.order_text(parse_text(tokens))
    with MODEL_LOCK:  # a process has one copy of each Stanza model, whichever objects use it
        parsed = parse_chunk(parser, reordering.factor, tokens)
    if count_unparsed(parsed):
        warn(f"{tokens.name}: lines of over {parser.max_length} words are not parsed, and keep their order")
    trees = parse_trees(tree_block(tokens.name, parsed))
    return trees.in_text(reordering.order_trees(trees)[0])
