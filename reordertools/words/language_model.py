"""Loading a language model: an ARPA file by our own reader, and KenLM's binary file by KenLM."""

import os
import re
from typing import Any, NamedTuple

from reordertools.errors import InputError, ReorderError
from reordertools.files.streams import File
from reordertools.lm._automaton import ROW_BYTES, Automaton
from reordertools.lm.arpa import load_arpa
from reordertools.storage.mapped import MappedFile

_BINARY = b"mmap lm "
_TOO_HIGH = re.compile(r"has order (\d+) but KenLM was compiled to support up to (\d+)")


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
