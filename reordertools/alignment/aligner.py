"""`reorder-align` as an object."""

from collections.abc import Iterable, Iterator
from itertools import islice, starmap, tee
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from reordertools.base import options
from reordertools.base.declarations import KEYED_ADVICE, checked, is_keyed
from reordertools.base.errors import InputError, warn
from reordertools.base.formats._text import parse_text
from reordertools.base.io.blocks import Block
from reordertools.base.io.output import write_file
from reordertools.base.io.streams import NamedLines, StrPath, name_of
from reordertools.base.io.temporary import scratch_folder
from reordertools.base.runtime.workers import parse_size
from reordertools.base.storage.archives import require_archive_name
from reordertools.text.corpora.pairs import open_pairs
from reordertools.text.rawness import warn_if_raw
from reordertools.text.values import Sentence, words_of
from .agreement.aligning import TrainedAligner, require_learned, train_aligner, workers_for
from .agreement.batches import MAX_WORDS
from .agreement.model_file import aligner_bytes, load_aligner
from .builtin import Chunk, reporting_unfit
from .encoder import open_encoder

if TYPE_CHECKING:
    from .encoder.encoding import Encoder

_BATCH_PAIRS = 1000


class Link(NamedTuple):
    """The positions of two words that translate each other, counted from 0.

    `probability` is the mean of the two directions' posterior probabilities for the link. `str(link)` gives `0-1`.
    """

    source: int
    target: int
    probability: float

    def __str__(self) -> str:
        return f"{self.source}-{self.target}"


class Aligner:
    """The built-in word aligner with a trained model. Get one from `load` or `train`.

    Its links are those that `align` writes with the same model, in the same order: by target word, then by source word.
    """

    def __init__(self, _trained: TrainedAligner) -> None:
        self._trained = _trained

    @classmethod
    @checked(options.ALIGN)
    def load(cls, model: StrPath | BinaryIO) -> "Aligner":
        """Read a model that `save` or `reorder-align --save-model` wrote."""
        return cls(TrainedAligner(load_aligner(model), name_of(model)))

    @classmethod
    @checked(options.ALIGN)
    def train(
        cls,
        pairs: Iterable[tuple[Sentence, Sentence]],
        *,
        memory: int | str = options.MEMORY.default,
        temp_dir: StrPath | None = None,
        jobs: int | None = None,
        encoder: StrPath | None = None,
    ) -> "Aligner":
        """Train on pairs of a source and a target sentence. They are read once, and need not fit in memory.

        `encoder` is a pretrained encoder to use, by its name on the Hugging Face hub or its folder.
        """
        pretrained = None if encoder is None else open_encoder(encoder)
        trained = train_on_words(_word_pairs(pairs), pretrained, jobs, memory, temp_dir)
        require_learned(trained.counts, "<pairs>")
        return cls(trained)

    @checked(options.ALIGN)
    def save(self, model: StrPath | BinaryIO) -> None:
        """Write the model, whole or not at all."""
        require_archive_name(model, "aligner.model")
        write_file(model, aligner_bytes(self._trained.counts))

    @checked(options.ALIGN)
    def align(self, source: Sentence, target: Sentence, *, heuristic: str | None = None) -> list[Link]:
        """Return one pair's links. A pair with an empty side, or with over 1,000 words on a side, has none.

        The two directions choose the links together. With a `heuristic`, they are symmetrised instead.
        """
        return self.align_batch([(source, target)], heuristic=heuristic)[0]

    @checked(options.ALIGN)
    def align_batch(
        self, pairs: Iterable[tuple[Sentence, Sentence]], *, heuristic: str | None = None
    ) -> list[list[Link]]:
        """Return each pair's links. Text that is clearly in other languages than the model, or swapped, is refused."""
        word_pairs, aligned = _word_pairs(pairs, self._trained.counts.factor), list[list[Link]]()
        while batch := list(islice(word_pairs, _BATCH_PAIRS)):
            if not aligned:
                self._trained.check.require_vocabulary(batch)
            for number, (source, target) in enumerate(batch, len(aligned) + 1):
                if len(source) > MAX_WORDS or len(target) > MAX_WORDS:
                    warn(f"<pairs>:{number}: a pair of over {MAX_WORDS:,} words got no links")
            found = self._trained.links_with_probabilities(self._trained.batcher.of_words(batch), heuristic)
            aligned += [list(starmap(Link, links)) for links in found]
        return aligned


def train_on_words(
    pairs: Iterable[tuple[list[str], list[str]]],
    encoder: "Encoder | None",
    jobs: int | None,
    memory: int | str = options.MEMORY.default,
    temp_dir: StrPath | None = None,
) -> TrainedAligner:
    sources, targets = tee(pairs)
    source = NamedLines((" ".join(words) for words, _ in sources), "<source>")
    reader = open_pairs([source, NamedLines((" ".join(words) for _, words in targets), "<target>")], "utf-8")
    warn_if_raw(reader.readers)
    sentences = (chunk.sentences() for chunk in reporting_unfit(map(Chunk, reader.batches()), reader.name))
    with workers_for(budget := parse_size(memory), jobs) as workers, scratch_folder(temp_dir) as folder:
        return TrainedAligner(train_aligner(sentences, None, encoder, budget, folder, workers)[0])


def trained_model(model: StrPath | BinaryIO | Aligner) -> TrainedAligner:
    return (model if isinstance(model, Aligner) else Aligner.load(model))._trained


def _word_pairs(
    pairs: Iterable[tuple[Sentence, Sentence]], factor: int | None = None
) -> Iterator[tuple[list[str], list[str]]]:
    def words(sentence: Sentence, name: str, number: int) -> list[str]:
        whole = words_of(sentence, name, number)
        if factor is None:
            return whole
        return parse_text(Block.of([" ".join(whole)], name, number)).factor(factor)[0]

    for number, pair in enumerate(pairs, 1):
        if is_keyed(pair):
            raise InputError("<pairs>", number, f"the pair is a {type(pair).__name__}{KEYED_ADVICE}")
        try:
            source, target = () if isinstance(pair, str | set | frozenset) else pair
        except (TypeError, ValueError):
            raise InputError("<pairs>", number, "a pair must be a source sentence and a target sentence") from None
        yield words(source, "<source>", number), words(target, "<target>", number)
