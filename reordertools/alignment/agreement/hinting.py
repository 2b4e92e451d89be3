"""Training with an encoder: once without it, to fit it to the corpus, and then again with its hints."""

import os
from collections.abc import Iterator
from functools import partial
from itertools import chain, islice

from reordertools.alignment.agreement._agreement import links_with_probabilities
from reordertools.alignment.agreement.batches import Batch, Batcher, NumberedCorpus, Side, hinted, sentences_in
from reordertools.alignment.agreement.model import Counts, model_of
from reordertools.alignment.agreement.similarity import Similarity
from reordertools.alignment.agreement.similarity_fitting import LinkedPair, fit_similarity
from reordertools.encoder.encoding import Encoder
from reordertools.errors import warn
from reordertools.files.spool import Spool
from reordertools.runtime.progress import track
from reordertools.runtime.workers import Workers

_SAMPLE_WORDS = 50_000  # of the source
_SURE = 0.99
_UNUSED = "so the aligner does not use it"


def fitted_similarity(
    encoder: Encoder, corpus: NumberedCorpus, counts: Counts, folder: str, workers: Workers
) -> Similarity | None:
    """`counts` were learned without hints. The result is None, with a warning, if the encoder would not help."""
    if not (words := sum(len(source.tokens) for source, _ in corpus.by_word)):
        return None
    pairs = list(islice(_pairs_in(corpus), 0, None, -(-words // _SAMPLE_WORDS)))
    for side, sentences in zip(("source", "target"), zip(*pairs, strict=True), strict=True):
        if unfit := encoder.why_unfit(chain(*sentences), side):
            warn(f"{unfit}, {_UNUSED}")
            return None
    links = links_with_probabilities(model_of(counts, with_jumps=True), Batcher(counts.stems).of_words(pairs), None)
    sure = ([(i, j) for i, j, probability in found if probability >= _SURE] for found in links)
    sample = [LinkedPair(*pair, its_links) for pair, its_links in zip(pairs, sure, strict=True)]
    encoder = encoder.storing(chain(*pairs), os.path.join(folder, "vectors"), workers, 2 * len(pairs))
    similarity, agreement = fit_similarity(encoder, sample)
    if not similarity.weight:
        warn(
            f"the encoder {encoder.record.name} agrees with only {agreement:.0%} of the sure links; "
            f"most of one language's words seem unknown to it, {_UNUSED}"
        )
        return None
    return similarity


def _pairs_in(corpus: NumberedCorpus) -> Iterator[tuple[list[str], list[str]]]:
    for by_word in corpus.by_word:
        yield from (pair for pair in zip(*map(sentences_in, by_word, corpus.tokens), strict=True) if pair[0])


def hinted_batches(
    similarity: Similarity, corpus: NumberedCorpus, batches: Spool[Batch], folder: str, workers: Workers
) -> Spool[Batch]:
    chunks = track(zip(batches, corpus.by_word, strict=True), "batches (encoding)", total=len(batches))
    hinting = partial(_hinted, similarity, corpus.tokens)
    return Spool.of(similarity.encoder.fit_for(workers).map(hinting, chunks), folder, "hints")


def _hinted(
    similarity: Similarity, tokens: tuple[list[str], list[str]], chunk: tuple[Batch, tuple[Side, Side]]
) -> Batch:
    return hinted(chunk[0], similarity, chunk[1], tokens)
