"""The features of the log-linear model, in the order in which the search holds them. Logarithms are base 10."""

# Each with a weight that works untuned.
DEFAULT_WEIGHTS = {
    "TupleLM": 0.5,
    "TargetLM": 0.5,
    "ClassLM": 0.15,
    "Distortion": 0.05,
    "Jumps": 0.0,
    "GapWords": 0.05,
    "Words": 0.6,
    "Tuples": 0.0,
    "EmptyTuples": 0.0,
    "UnknownWords": 0.0,
    "EmbeddedWords": 0.0,
    "Singletons": 0.0,
    "LexicalTarget": 0.15,
    "LexicalSource": 0.15,
    "TupleTarget": 0.1,
    "TupleSource": 0.1,
}
PAPER_WEIGHTS = {"TupleLM": 1.0, "TargetLM": 0.4, "Words": 0.6, "Distortion": 0.3}
_ORIENTATION_WEIGHT = 0.3
_ORIENTATIONS = [f"{side}{way}" for side in ("Previous", "Next") for way in ("Monotone", "Swap", "Left", "Right")]


def feature_names(tables: int) -> list[str]:
    """The tuples' own orientation model comes first, and then each reordering table's."""
    models = ["", *(f"Table{number}" for number in range(tables))]
    return [*DEFAULT_WEIGHTS, *(model + orientation for model in models for orientation in _ORIENTATIONS)]


def default_weights(tables: int, paper_only: bool) -> dict[str, float]:
    """A feature that has no weight is switched off, and is not tuned."""
    shared = _ORIENTATION_WEIGHT / (tables + (not paper_only) or 1)
    weights = {name: DEFAULT_WEIGHTS.get(name, shared) for name in feature_names(tables)}
    if paper_only:
        return PAPER_WEIGHTS | {name: weight for name, weight in weights.items() if name.startswith("Table")}
    return weights
