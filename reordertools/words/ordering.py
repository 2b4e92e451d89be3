"""The search for the best order of a bag of words or phrases (He and Liang), and the language model that it asks."""

import os
import re
from collections import defaultdict
from collections.abc import Sequence
from typing import Any, NamedTuple

from reordertools import options
from reordertools.errors import InputError, ReorderError
from reordertools.files.streams import File
from reordertools.lm._arpa import load_arpa
from reordertools.lm._automaton import ROW_BYTES, Automaton
from reordertools.storage.mapped import MappedFile
from reordertools.words._beam import best_orders
from reordertools.words._local import local_orders
from reordertools.words._transitions import Transitions

_BINARY = b"mmap lm "
_TOO_HIGH = re.compile(r"has order (\d+) but KenLM was compiled to support up to (\d+)")
_BEAM_STEPS = 50_000_000


class LanguageModel(NamedTuple):
    scorer: Any  # an `Automaton`, or a `kenlm.Model`
    numbers: dict[str, int] | None  # of an automaton's words; it has 0 for an unknown one
    new_state: Any = None  # KenLM's class of states

    def knows(self, word: str) -> bool:
        return bool(self.numbers.get(word)) if self.numbers else word in self.scorer


def load_language_model(model: File) -> LanguageModel:
    if isinstance(model, str | os.PathLike) and os.path.isfile(model) and os.access(model, os.R_OK):
        with open(model, "rb") as file:
            if file.read(len(_BINARY)) == _BINARY:
                return _load_binary(os.fspath(model))
    words, rows = load_arpa(model)
    automaton = Automaton(*MappedFile.holding("the language model", [rows]).arrays(ROW_BYTES))
    return LanguageModel(automaton, {word: number for number, word in enumerate(words)})


def _load_binary(path: str) -> LanguageModel:
    try:
        import kenlm
    except ImportError:
        # Two packages hold this module, and removing either takes it from both.
        raise ReorderError("KenLM is missing; run `pip install --force-reinstall ufal.kenlm`") from None
    config = kenlm.Config()
    config.show_progress = False
    try:
        return LanguageModel(kenlm.Model(path, config), None, kenlm.State)
    except (OSError, UnicodeError) as error:
        if found := _TOO_HIGH.search(str(error)):
            cause = f"the model has order {found[1]}, but this KenLM was compiled for orders up to {found[2]}"
        else:
            reason = re.sub(r"(?s)^.* threw \w+(?: because `.*?')?\.?", "", str(error)).strip(" ()\n")
            cause = f"KenLM cannot load this model ({' '.join(reason.split())[:200]})"
        raise InputError(path, None, f"{cause}; give the ARPA file that it was built from") from None


def default_beam(units: int, kinds: int) -> int:
    """Wide where the optimum is within cheap reach, 50 on long lines, and narrower still past a thousand words."""
    return max(1, min(max(50, 1_000_000 // (units**3 or 1)), _BEAM_STEPS // (units * kinds or 1)))


class Limit(NamedTuple):
    """The most units that a line may have for a search to end in good time."""

    units: int
    search: str
    advice: str


def limit_of(method: str, look: int) -> Limit | None:
    if method == "exact":
        return Limit(options.MOST_EXACT_UNITS, "exact search", "use --method beam")
    if method == "local" and look > options.MOST_LOOK_AHEAD:
        advice = f"use -k {options.MOST_LOOK_AHEAD} or less, or --method beam"
        return Limit(options.MOST_UNITS_AT_ANY_LOOK_AHEAD, f"-k {look}", advice)
    return None


class Ordering(NamedTuple):
    model: LanguageModel
    method: str
    look: int
    keep: int
    beam: int | None
    end_symbol: bool

    def best(self, units: Sequence[tuple[str, ...]], count: int) -> list[tuple[list[int], float]]:
        """Up to `count` of (positions of the units, log10 score), best first."""
        places = defaultdict(list)
        for position, unit in enumerate(units):
            places[unit].append(position)
        kinds = sorted(places)  # so the search cannot tell how the line was scrambled
        table = Transitions(self.model, kinds, [len(places[kind]) for kind in kinds], self.end_symbol)
        if self.method == "local":
            found = local_orders(table, self.look, self.keep, self._twins(kinds))[:count]
        else:
            beam = self.beam or default_beam(len(units), len(kinds))
            found = best_orders(table, beam if self.method == "beam" else 0, count)
        orders = []
        for sequence, score in found:
            unused = [iter(places[kind]) for kind in kinds]
            orders.append(([next(unused[kind]) for kind in sequence], score))
        return orders

    def _twins(self, kinds: Sequence[tuple[str, ...]]) -> list[int]:
        """For each kind of unit, the last before it that differs only in unknown words, or -1."""
        latest: dict[tuple[str | None, ...], int] = {}
        twins = []
        for number, kind in enumerate(kinds):
            as_scored = tuple(word if self.model.knows(word) else None for word in kind)
            twins.append(latest.get(as_scored, -1))
            latest[as_scored] = number
        return twins
