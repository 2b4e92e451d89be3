"""Unix filters for the word-order problem in machine translation, as library functions.

The names in `__all__` are the whole public API; every submodule is private. A function's module is
imported when the function is first used, so that a filter never pays for another's libraries.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.1.0"

if TYPE_CHECKING:
    from reordertools.errors import InputError, OptionError, ReorderError, ReorderWarning
    from reordertools.evaluation.comparison import Comparison, SystemScores
    from reordertools.tools.align import align
    from reordertools.tools.check import CorpusReport, Finding, check_corpus
    from reordertools.tools.compare import compare_translations
    from reordertools.tools.corpus import AlignedCorpus
    from reordertools.tools.learn import LearnStats, learn_preorderer
    from reordertools.tools.lm import estimate_lm
    from reordertools.tools.ngram_train import train_ngram
    from reordertools.tools.ngram_translate import SearchSettings, translate
    from reordertools.tools.ngram_tune import TuneStats, tune_ngram
    from reordertools.tools.parse import Parser, parse
    from reordertools.tools.permute import permute
    from reordertools.tools.score import InversionScores, OrderScores, score_inversions, score_order
    from reordertools.tools.show import show
    from reordertools.tools.source import SourceStats, reorder_source
    from reordertools.tools.table import build_table, build_tables
    from reordertools.tools.tuples import TupleStats, extract_tuples, split_tuple
    from reordertools.tools.words import order_words

_HOMES = {
    "errors": ["InputError", "OptionError", "ReorderError", "ReorderWarning"],
    "evaluation.comparison": ["Comparison", "SystemScores"],
    "tools.align": ["align"],
    "tools.check": ["CorpusReport", "Finding", "check_corpus"],
    "tools.compare": ["compare_translations"],
    "tools.corpus": ["AlignedCorpus"],
    "tools.learn": ["LearnStats", "learn_preorderer"],
    "tools.lm": ["estimate_lm"],
    "tools.ngram_train": ["train_ngram"],
    "tools.ngram_translate": ["SearchSettings", "translate"],
    "tools.ngram_tune": ["TuneStats", "tune_ngram"],
    "tools.parse": ["Parser", "parse"],
    "tools.permute": ["permute"],
    "tools.score": ["InversionScores", "OrderScores", "score_inversions", "score_order"],
    "tools.show": ["show"],
    "tools.source": ["SourceStats", "reorder_source"],
    "tools.table": ["build_table", "build_tables"],
    "tools.tuples": ["TupleStats", "extract_tuples", "split_tuple"],
    "tools.words": ["order_words"],
}

__all__ = [
    "AlignedCorpus",
    "Comparison",
    "CorpusReport",
    "Finding",
    "InputError",
    "InversionScores",
    "LearnStats",
    "OptionError",
    "OrderScores",
    "Parser",
    "ReorderError",
    "ReorderWarning",
    "SearchSettings",
    "SourceStats",
    "SystemScores",
    "TuneStats",
    "TupleStats",
    "align",
    "build_table",
    "build_tables",
    "check_corpus",
    "compare_translations",
    "estimate_lm",
    "extract_tuples",
    "learn_preorderer",
    "order_words",
    "parse",
    "permute",
    "reorder_source",
    "score_inversions",
    "score_order",
    "show",
    "split_tuple",
    "train_ngram",
    "translate",
    "tune_ngram",
]


def __getattr__(name: str) -> Any:
    for module, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
