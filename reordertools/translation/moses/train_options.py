"""Which of `train-model.perl`'s options our own steps 4 to 7 follow."""

import re

from reordertools.base.errors import OptionError
from reordertools.base.options import PHRASE_LENGTH
from reordertools.reorder.tables.phrases.table import Scoring
from .train_script import EXTRACT, LEXICON, SCORE, PerlOptions

GIZA_OPTIONS = (
    "giza-option", "hmm-align", "final-alignment-model", "dictionary", "baseline-alignment-model", "only-print-giza",
)  # fmt: skip
# We follow these, or they do not bear on steps 4 to 7. An option that is not known here is left to Moses.
_FOLLOWED = {
    "root-dir", "corpus-dir", "model-dir", "temp-dir", "bin-dir", "scripts-root-dir", "corpus", "f", "e",
    "first-step", "last-step", "do-steps", "cores", "parallel", "verbose", "debug", "dont-zip",
    "sort-buffer-size", "sort-batch-size", "sort-compress", "sort-parallel",
    *GIZA_OPTIONS, "external-bin-dir", "giza-e2f", "giza-f2e", "giza-extension", "mgiza", "mgiza-cpus", "snt2cooc",
    "parts", "direction", "alignment", "alignment-file", "alignment-stem",
    "lexical-file", "extract-file", "instance-weights-file", "phrase-translation-table", "no-lexical-weighting",
    "reordering", "reordering-smooth", "reordering-table", "max-lexical-reordering",
    "alignment-factors", "translation-factors", "reordering-factors", "input-factor-max", "force-factored-filenames",
    "generation-factors", "generation-corpus", "generation-table", "generation-type", "factor-delimiter",
    "config", "lm", "distortion-limit", "decoding-steps", "decoding-graph-backoff", "additional-ini",
    "additional-ini-file", "config-add-feature-lines", "config-add-weight-lines", "osm-model", "osm-setting",
    "osm-load-method", "post-decoding-translit", "transliteration-phrase-table", "lmodel-oov-feature",
    "lexical-reordering-default-scores", "num-lattice-features", "sparse-phrase-features",
}  # fmt: skip
# The steps that another option changes, if not all of 4 to 6.
_CHANGES = {
    **dict.fromkeys(("write-lexical-counts", "baseline-corpus", "baseline-alignment"), (LEXICON,)),
    **dict.fromkeys(("score-options", "score-command", "memscore", "no-word-alignment", "continue"), (SCORE,)),
    **dict.fromkeys(
        ("max-phrase-length", "extract-options", "extract-command", "baseline-extract", "eppex", "mmsapt",
         "hierarchical", "glue-grammar", "glue-grammar-file"),
        (EXTRACT, SCORE),
    ),
}  # fmt: skip
_OUR_SCORE_OPTIONS = r"(\s*-*(GoodTuring|KneserNey|MinScore *\S+)(?!\S))*\s*"


def obstacle(options: PerlOptions, step: int) -> str:
    """The first option that keeps us from matching Moses in this step, as it was given; empty if there is none."""
    for name, values in options.given:
        if step in _CHANGES.get(name, (LEXICON, EXTRACT, SCORE)) and not _is_followed(options, name):
            return " ".join([f"-{name}", *values])
    return ""


def _is_followed(options: PerlOptions, name: str) -> bool:
    value = options.get(name)
    if name == "max-phrase-length":
        return value.isdecimal() and 1 <= int(value) <= PHRASE_LENGTH.limits[1]
    if name == "score-options":
        return scoring_of(options) is not None
    if name == "extract-options":
        return not "".join(options.all(name)).strip()
    return name in _FOLLOWED


def scoring_of(options: PerlOptions) -> Scoring | None:
    """The scoring that -score-options asks for, or None if it has an option that we lack.

    As in Moses, the first --MinScore counts, and --KneserNey wins over --GoodTuring.
    """
    given = " ".join(options.all("score-options"))
    if not re.fullmatch(_OUR_SCORE_OPTIONS, given):
        return None
    discounting = "kneser-ney" if "KneserNey" in given else "good-turing" if "GoodTuring" in given else None
    try:
        return Scoring.parse(discounting, next(iter(re.findall(r"MinScore *(\S+)", given)), None))
    except OptionError:
        return None
