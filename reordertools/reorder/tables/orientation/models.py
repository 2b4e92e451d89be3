"""The names of reordering models, and their smoothing."""

import os
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from reordertools.base import options
from reordertools.base.errors import OptionError, did_you_mean
from reordertools.base.io.streams import StrPath

TYPES = ("wbe", "phrase", "hier", "graph", "graphhier")
# Each score's share of the four counts that are kept: monotone, swap, left, right.
ORIENTATIONS = {
    "msd": ((0,), (1,), (2, 3)),
    "mslr": ((0,), (1,), (2,), (3,)),
    "monotonicity": ((0,), (1, 2, 3)),
    "leftright": ((0, 3), (1, 2)),
}
DIRECTIONS = {"backward": (0,), "forward": (1,), "bidirectional": (0, 1)}
_PARTS = (TYPES, tuple(ORIENTATIONS), tuple(DIRECTIONS), ("fe", "f"))
_OLD_NAMES = {"orientation": "msd", "unidirectional": "backward"}
_WITHIN_A_NAME = rf"(?:{'|'.join(ORIENTATIONS)})(?:-(?:{'|'.join(DIRECTIONS)}))?-f"
_UNIT = 2**64  # of a fixed-point count


def suggested_model(name: str, others: Sequence[str] = ()) -> str:
    """Suggest a correction for the first unknown word in a model's name."""
    known = [word for choices in (*_PARTS, others) for word in choices]
    return next((did_you_mean(word, known) for word in name.split("-") if word not in known), "")


class Model(NamedTuple):
    type: str
    orientations: str
    direction: str
    condition: str

    @classmethod
    def parse(cls, name: str) -> "Model":
        """A type with no direction and no condition is short for `TYPE-msd-bidirectional-fe`."""
        words = [_OLD_NAMES.get(word, word) for word in name.split("-") if word not in ("allff", "collapseff")]
        found = [[word for word in words if word in choices] for choices in _PARTS]
        kind, orientations, direction, condition = found
        if kind and not direction and not condition:
            orientations, direction, condition = orientations or ["msd"], ["bidirectional"], ["fe"]
        if sum(map(len, found)) != len(words) or max(map(len, found)) > 1 or not orientations or not condition:
            raise OptionError(
                f"{name!r} is not a reordering model{suggested_model(name)}; write a type alone, or "
                f"[{'|'.join(TYPES)}-]{'|'.join(ORIENTATIONS)}"
                f"[-{'|'.join(DIRECTIONS)}]-fe|f, such as graph-msd-bidirectional-fe"
            )
        return cls((kind or ["wbe"])[0], orientations[0], (direction or ["backward"])[0], condition[0])

    @classmethod
    def named_by(cls, path: str) -> "Model | None":
        """The last model in a table's file name. The folders above it may be named after other models."""
        for piece in reversed(os.path.basename(path).split(".")):
            with suppress(OptionError):
                if {"fe", "f"} & set(piece.split("-")):
                    return cls.parse(piece)
            if found := re.findall(_WITHIN_A_NAME, piece):
                return cls.parse(found[-1])
        return None

    @property
    def name(self) -> str:
        return "-".join(self)

    @property
    def for_decoder(self) -> "Model":
        """The model that moses.ini must name to use this table."""
        return self._replace(type="hier" if "hier" in self.type else self.type.replace("graph", "wbe"))

    @property
    def is_moses_own(self) -> bool:
        return self.type in ("wbe", "phrase", "hier")

    @property
    def scores(self) -> int:
        return len(ORIENTATIONS[self.orientations]) * len(DIRECTIONS[self.direction])


class Smoothing(NamedTuple):
    amount: float
    by_shares: bool  # Moses's `0.5u`

    @classmethod
    def parse(cls, value: float | str | None, model: Model) -> "Smoothing":
        if value is None:
            return cls(options.MOSES_SMOOTHING if model.is_moses_own else options.GRAPH_SMOOTHING, False)
        match = re.fullmatch(r"((?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)(u?)", str(value))
        if not match or float(match[1]) > 1e9:
            raise OptionError(f"{value!r} is not a smoothing value; write a number such as 0.5, or 0.5u")
        return cls(float(match[1]), bool(match[2]))

    def additions(self, model: Model, totals: Sequence[int]) -> list[float]:
        """What is added to each score's count, given the corpus's eight total counts."""
        if not self.by_shares:
            return [self.amount] * model.scores
        added = []
        for direction in DIRECTIONS[model.direction]:
            groups = ORIENTATIONS[model.orientations]
            counts = [sum(totals[4 * direction + part] for part in group) / _UNIT for group in groups]
            # As in Moses: the total drops each kept count's fraction, and `leftright` keeps the
            # counts of `mslr` and adds no 0.1 to its second score.
            kept = ORIENTATIONS["mslr"] if model.orientations == "leftright" else groups
            whole = sum(sum(totals[4 * direction + part] for part in group) // _UNIT for group in kept)
            total = float(whole) or float(sum(counts)) or 1.0
            extras = [0.1, 0.0] if model.orientations == "leftright" else [0.1] * len(counts)
            added += [self.amount * (count + extra) / total for count, extra in zip(counts, extras, strict=True)]
        return added


def table_path(prefix: StrPath, model: str) -> str:
    """Moses's name for a model's table: `PREFIX.<full name>.gz`, or in a folder `reordering-table.<...>.gz`."""
    if os.path.isdir(prefix):
        prefix = os.path.join(prefix, "reordering-table")
    return f"{os.fspath(prefix).removesuffix('.')}.{Model.parse(model).name}.gz"
