"""`reorder-ngram train`."""

from collections.abc import Sequence

from reordertools import defaults
from reordertools.alignment.corpus import AlignedCorpus, CorpusReader
from reordertools.errors import OptionError, require_choice, require_range
from reordertools.formats.streams import File
from reordertools.ngram.features import default_weights
from reordertools.ngram.folder import MOST_TABLES, drafting
from reordertools.ngram.training import write_parts
from reordertools.runtime.files import StrPath
from reordertools.text.rawness import warn_if_raw


def train_ngram(
    corpus: AlignedCorpus,
    model: StrPath,
    *,
    method: str = defaults.TUPLE_METHOD,
    unlinked: str | None = None,
    tuple_order: int = defaults.TUPLE_LM_ORDER,
    lm_order: int = defaults.TARGET_LM_ORDER,
    lm: File | None = None,
    reordering_tables: Sequence[File] = (),
    features: str = defaults.FEATURE_SET,
    jobs: int | None = None,
) -> None:
    """Train a tuple N-gram translation model into the folder `model`, which changes whole or not at all.

    `lm` is an ARPA file to use as the target model, instead of one of the corpus's target text.
    `features="paper"` uses only the four features of Crego et al., and any `reordering_tables`.
    An `unlinked` target word joins the `next` tuple, as with the paper's features, or the `previous` one.
    With `both`, the model learns both cuts of each pair, and its counts decide between them as it translates.
    The default, `auto`, is `both` if over a tenth of the target words are unlinked, and `next` if not.
    """
    require_choice("method", method, defaults.TUPLE_METHODS)
    require_choice("features", features, defaults.FEATURE_SETS)
    unlinked = unlinked or ("next" if features == "paper" else "auto")
    require_choice("--unlinked", unlinked, defaults.UNLINKED_RULES)
    require_range("--tuple-order", tuple_order, 1, defaults.MAX_LM_ORDER)
    require_range("--lm-order", lm_order, 1, defaults.MAX_LM_ORDER)
    if len(reordering_tables) > MOST_TABLES:
        raise OptionError(f"give at most {MOST_TABLES} reordering tables")
    reader = CorpusReader(corpus, defaults.TUPLE_HEURISTIC)
    warn_if_raw(reader.readers)
    with drafting(model) as draft:
        write_parts(draft, reader, method, unlinked, tuple_order, lm_order, lm, reordering_tables, jobs)
        draft.publish(method, len(reordering_tables), default_weights(len(reordering_tables), features == "paper"))
    reader.warn()
