"""`reorder-ngram train`."""

from collections.abc import Mapping, Sequence

from reordertools import options
from reordertools.alignment.corpus import AlignedCorpus, files_of, open_aligned
from reordertools.errors import OptionError
from reordertools.files.blocks import LineReader
from reordertools.files.overwrites import Several, refuse_overwrites
from reordertools.files.streams import File, StrPath
from reordertools.files.temporary import link_or_copy
from reordertools.ngram.model._target import TargetModels
from reordertools.ngram.model.features import default_weights
from reordertools.ngram.model.folder import MONO_PART, MOST_TABLES, TARGET_PARTS, drafting
from reordertools.ngram.training.training import Training, write_parts
from reordertools.runtime.arguments import checked
from reordertools.text.rawness import warn_if_raw


@checked(options.NGRAM_TRAIN)
def train_ngram(
    corpus: AlignedCorpus,
    model: StrPath,
    *,
    method: str = options.TUPLE_METHOD.default,
    unlinked: str | None = None,
    tuple_order: int = options.TUPLE_LM_ORDER.default,
    lm_order: int = options.TARGET_LM_ORDER.default,
    lm: File | None = None,
    mono: Sequence[File] = (),
    reordering_tables: Sequence[File] = (),
    features: str = options.FEATURES.default,
    jobs: int | None = None,
    memory: int | str = options.MEMORY.default,
    scheduler: str | None = None,
) -> None:
    """Train a tuple N-gram translation model into the folder `model`, which changes whole or not at all.

    `lm` is an ARPA file to use as the target model, instead of one of the corpus's target text.
    The files in `mono` hold more target text, tokenised as the corpus is. It gets a language model and a weight of
    its own, so that tuning can decide how far to trust it.
    `features="paper"` uses only the four features of Crego et al., and any `mono` text and `reordering_tables`.
    An `unlinked` target word joins the `next` tuple, as with the paper's features, or the `previous` one.
    With `both`, the model learns both cuts of each pair, and its counts decide between them as it translates.
    The default, `auto`, is `both` if over a tenth of the target words are unlinked, and `next` if not.
    `memory` bounds all local processes together, or each task on a dask `scheduler`. Its workers must all see the
    model's place, where the temporary files go too.
    """
    training = Training(
        method, unlinked, tuple_order, lm_order, lm, reordering_tables, features, jobs, memory, scheduler, mono
    )
    train_with_parts(corpus, model, training, {})


def train_with_parts(corpus: AlignedCorpus, model: StrPath, training: Training, parts: Mapping[str, str]) -> None:
    """`parts` are another model's data files that this training would only make again."""
    if (tables := len(training.reordering_tables)) > MOST_TABLES:
        raise OptionError(f"give at most {MOST_TABLES} reordering tables")
    refuse_overwrites({**files_of(corpus), "more target text": Several(training.mono)}, {})
    reader = open_aligned(corpus, options.TUPLE_HEURISTIC)
    mono = [LineReader(file, corpus.encoding) for file in training.mono]
    warn_if_raw([*reader.readers, *mono])
    with drafting(model) as draft:
        for part, path in parts.items():
            link_or_copy(path, draft.path(part))
        write_parts(draft, reader, mono, training)
        has_pieces = TargetModels(*map(draft.open, TARGET_PARTS)).has_pieces()
        weights = default_weights(tables, training.features == "paper", draft.has(MONO_PART), has_pieces)
        draft.publish(training.method, tables, weights)
    reader.warn()
