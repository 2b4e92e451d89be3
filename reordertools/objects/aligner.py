"""`reorder-align` as an object."""

from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import islice, starmap, tee
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

from reordertools import defaults
from reordertools.alignment._symmetrise import symmetrise
from reordertools.alignment.agreement._agreement import links_with_probabilities, posteriors_of
from reordertools.alignment.agreement.aligning import Training, read_pairs, require_learned, workers_for
from reordertools.alignment.agreement.batches import MAX_WORDS, Batcher, Side
from reordertools.alignment.agreement.language_check import LanguageCheck
from reordertools.alignment.agreement.model import Counts, model_of
from reordertools.alignment.agreement.model_file import aligner_bytes, load_aligner
from reordertools.corpora.pairs import PairReader
from reordertools.encoder import open_encoder
from reordertools.errors import InputError, require_choice, warn
from reordertools.files.blocks import Block
from reordertools.files.output import open_output
from reordertools.files.streams import NamedLines, StrPath, name_of
from reordertools.files.temporary import scratch_folder
from reordertools.formats._text import parse_text
from reordertools.objects.words import Sentence, words_of
from reordertools.runtime.arguments import KEYED_ADVICE, checks_types, is_keyed
from reordertools.runtime.memory import parse_size
from reordertools.runtime.workers import Workers
from reordertools.storage.archives import require_archive_name
from reordertools.text.rawness import warn_if_raw

if TYPE_CHECKING:
    from reordertools.encoder.encoding import Encoder

_BATCH_PAIRS = 1000
_NEGLIGIBLE = 0.002
POSTERIORS = np.dtype([("pair", "i4"), ("source", "i4"), ("target", "i4"), ("forward", "f4"), ("reverse", "f4")])


class Link(NamedTuple):
    """The positions of two words that translate each other, counted from 0.

    `probability` is the mean of the two directions' posterior probabilities for the link.
    """

    source: int
    target: int
    probability: float


class Aligner:
    """The built-in word aligner with a trained model. Get one from `load` or `train`.

    Its links are those that `align` writes with the same model, in the same order: by target word, then by source word.
    """

    def __init__(self, _counts: Counts, _name: str = "<model>") -> None:
        self._counts, self._check = _counts, LanguageCheck(_counts, _name)
        self._model = model_of(_counts, with_jumps=True)
        self._batcher = Batcher(_counts.stems, _counts.similarity)

    @classmethod
    @checks_types
    def load(cls, model: StrPath | BinaryIO) -> "Aligner":
        """Read a model that `save` or `reorder-align --save-model` wrote."""
        return cls(load_aligner(model), name_of(model))

    @classmethod
    @checks_types
    def train(
        cls,
        pairs: Iterable[tuple[Sentence, Sentence]],
        *,
        memory: int | str = defaults.MEMORY,
        temp_dir: StrPath | None = None,
        jobs: int | None = None,
        encoder: StrPath | None = None,
    ) -> "Aligner":
        """Learn from pairs of a source and a target sentence. They are read once, and need not fit in memory.

        `encoder` is a pretrained one to learn with, by its name on the Hugging Face hub or its folder.
        """
        pretrained = None if encoder is None else open_encoder(encoder)
        reader = reader_of(_word_pairs(pairs))
        warn_if_raw(reader.readers)
        aligner = trained_aligner(reader, pretrained, parse_size(memory), temp_dir, jobs)
        require_learned(aligner._counts, "<pairs>")
        return aligner

    @checks_types
    def save(self, model: StrPath | BinaryIO) -> None:
        """Write the model, whole or not at all."""
        require_archive_name(model, "aligner.model")
        with open_output(model) as out:
            out.write(aligner_bytes(self._counts))

    @checks_types
    def align(self, source: Sentence, target: Sentence, *, heuristic: str | None = None) -> list[Link]:
        """The links of one pair. A pair with an empty side, or with over 1,000 words on a side, has none.

        The two directions choose the links together, unless a `heuristic` is to symmetrise them.
        """
        return self.align_batch([(source, target)], heuristic=heuristic)[0]

    @checks_types
    def align_batch(
        self, pairs: Iterable[tuple[Sentence, Sentence]], *, heuristic: str | None = None
    ) -> list[list[Link]]:
        """The links of each pair. It is an error if they are clearly in other languages than the model, or swapped."""
        if heuristic is not None:
            require_choice("heuristic", heuristic, defaults.HEURISTICS)
        symmetrising = partial(symmetrise, heuristic=heuristic) if heuristic else None
        word_pairs, aligned = _word_pairs(pairs, self._counts.factor), list[list[Link]]()
        while batch := list(islice(word_pairs, _BATCH_PAIRS)):
            if not aligned:
                self._check.require_vocabulary(batch)
            for number, (source, target) in enumerate(batch, len(aligned) + 1):
                if len(source) > MAX_WORDS or len(target) > MAX_WORDS:
                    warn(f"<pairs>:{number}: a pair of over {MAX_WORDS:,} words got no links")
            found = links_with_probabilities(self._model, self._batcher.of_words(batch), symmetrising)
            aligned += [list(starmap(Link, links)) for links in found]
        return aligned


def reader_of(pairs: Iterable[tuple[list[str], list[str]]]) -> PairReader:
    sources, targets = tee(pairs)
    texts = [
        NamedLines((" ".join(source) for source, _ in sources), "<source>"),
        NamedLines((" ".join(target) for _, target in targets), "<target>"),
    ]
    return PairReader.open(texts, defaults.ENCODING)


def trained_aligner(
    reader: PairReader, encoder: "Encoder | None", memory: int, temp_dir: StrPath | None, jobs: int | None
) -> Aligner:
    with workers_for(memory, jobs) as workers, scratch_folder(temp_dir) as folder:
        return Aligner(Training(None, encoder, memory, folder, workers).run(read_pairs(reader), None)[0])


def require_fit(aligner: Aligner, languages: tuple[str, str], pairs: Sequence[tuple[list[str], list[str]]]) -> None:
    """Refuse a model that is not for these languages, or not for the languages of these pairs."""
    aligner._check.require_languages(languages)
    aligner._check.require_vocabulary(pairs)


def workers_that_align(aligner: Aligner, workers: Workers) -> Workers:
    return aligner._batcher.fit_for(workers)


def likely_links(
    aligner: Aligner, sides: tuple[Side, Side], spellings: tuple[list[str], list[str]]
) -> tuple[NDArray[np.void], list[NDArray[np.float64]]]:
    """For words that are numbered by their `spellings`: the `POSTERIORS` of their links, and each word's share.

    Projection needs the unlikely links too, and so many that `Link` objects would take most of its time.
    """
    counts, batcher = aligner._counts, aligner._batcher
    if (factor := counts.factor) is not None:  # a word of raw text has only one
        source, target = ([word.split("|")[: factor + 1][-1] or word for word in side] for side in spellings)
        spellings = source, target
    batch = batcher.of_numbers(sides, spellings)
    found, model = posteriors_of(aligner._model, batch, _NEGLIGIBLE), aligner._model
    shares = [
        1 / model.source.stems["rarity"][batch.source.tokens],
        1 / model.target.stems["rarity"][batch.target.tokens],
    ]
    return np.frombuffer(found, POSTERIORS), shares


def _word_pairs(
    pairs: Iterable[tuple[Sentence, Sentence]], factor: int | None = None
) -> Iterator[tuple[list[str], list[str]]]:
    def words(sentence: Sentence, name: str, number: int) -> list[str]:
        whole = words_of(sentence, name, number)
        if factor is None:
            return whole
        return parse_text(Block.of([" ".join(whole)], name)._replace(numbers=[number])).factor(factor)[0]

    for number, pair in enumerate(pairs, 1):
        if is_keyed(pair):
            raise InputError("<pairs>", number, f"the pair is a {type(pair).__name__}{KEYED_ADVICE}")
        try:
            source, target = () if isinstance(pair, str | set | frozenset) else pair
        except (TypeError, ValueError):
            raise InputError("<pairs>", number, "a pair must be a source sentence and a target sentence") from None
        yield words(source, "<source>", number), words(target, "<target>", number)
