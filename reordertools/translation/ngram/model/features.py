"""The features of the log-linear model. Logarithms are base 10.

To add one, give it a line in `FEATURES` and write the code that computes it; everything else finds it by name.
A stored feature is one more score of each tuple in `_trie.pxd`, so it also needs a new format version in `folder.py`.
"""

from typing import NamedTuple


class Feature(NamedTuple):
    name: str
    weight: float  # untuned; about where tuning ends on German-English and English-Japanese
    stored: bool = False


FEATURES = (
    # Of the path: weighed in `_search.pyx`, and reported by `_paths.pyx`.
    Feature("TupleLM", 0.35),
    Feature("TargetLM", 0.5),
    Feature("ClassLM", 0.3),
    Feature("MonoLM", 0.35),  # only with more target text, and taken from TargetLM's weight
    Feature("Distortion", 0.1),
    Feature("Jumps", -0.1),
    Feature("GapWords", 0.1),
    # Of a tuple's shape, in `_model.pyx`.
    Feature("Words", 0.8),
    Feature("Pieces", 0.7),  # the tokens that continue a word; only if the target text has subwords
    Feature("Tuples", 0.35),
    Feature("EmptyTuples", -0.1),
    Feature("UnknownWords", 0.0),
    # Of a tuple's counts, in `_scoring.pyx`.
    Feature("EmbeddedWords", 0.0, stored=True),
    Feature("Singletons", -0.35, stored=True),
    Feature("LexicalTarget", 0.35, stored=True),
    Feature("LexicalSource", 0.1, stored=True),
    Feature("TupleTarget", 0.05, stored=True),
    Feature("TupleSource", 0.4, stored=True),
)
LEAST_SHARE = 1e-6  # a smaller probability counts as this
_PAPER_WEIGHTS = {"TupleLM": 1.0, "TargetLM": 0.4, "Words": 0.6, "Distortion": 0.3}
_ORIENTATION_WEIGHT = 0.4
_ORIENTATIONS = [f"{side}{way}" for side in ("Previous", "Next") for way in ("Monotone", "Swap", "Left", "Right")]
_COMPUTED = [feature.name for feature in FEATURES if not feature.stored]
_STORED = [feature.name for feature in FEATURES if feature.stored]


def feature_names(tables: int) -> list[str]:
    """The order of a vector of weights or values: computed features, stored ones, then the orientation models.

    The tuples' own orientation model comes first, and then each reordering table's.
    """
    models = ["", *(f"Table{number}" for number in range(tables))]
    return [*_COMPUTED, *_STORED, *(model + orientation for model in models for orientation in _ORIENTATIONS)]


FIRST_STORED = len(_COMPUTED)
FIRST_ORIENTATION = len(FEATURES)


def position(name: str) -> int:
    return feature_names(0).index(name)


def stored_position(name: str) -> int:
    return _STORED.index(name)


def default_weights(tables: int, paper_only: bool, has_mono: bool, has_subwords: bool) -> dict[str, float]:
    """A feature that has no weight is switched off, and is not tuned."""
    listed = {feature.name: feature.weight for feature in FEATURES}
    shared = _ORIENTATION_WEIGHT / (tables + (not paper_only) or 1)
    weights = {name: listed.get(name, shared) for name in feature_names(tables)}
    if paper_only:
        weights = _PAPER_WEIGHTS | {name: weight for name, weight in weights.items() if name.startswith("Table")}
    if has_mono:
        weights |= {"MonoLM": listed["MonoLM"], "TargetLM": round(weights["TargetLM"] - listed["MonoLM"], 6)}
    applies = {"MonoLM": has_mono, "Pieces": has_subwords}
    return {name: weight for name, weight in weights.items() if applies.get(name, True)}
