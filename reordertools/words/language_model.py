"""Loading a language model into KenLM, however it was saved."""

import os
import re
from contextlib import suppress
from types import ModuleType
from typing import Any

from reordertools.errors import InputError, ReorderError
from reordertools.files.streams import File, name_of
from reordertools.files.temporary import scratch_folder
from reordertools.formats.arpa import write_plain_arpa
from reordertools.lm.arpa import load_arpa

_BINARY = b"mmap lm "
_PLAIN_ARPA = (b"\\data\\\n", b"\n\\data\\\n")
_TOO_HIGH = re.compile(r"has order (\d+) but KenLM was compiled to support up to (\d+)")


def kenlm_module() -> ModuleType:
    try:
        import kenlm
    except ImportError:
        # Two packages hold this module, and removing either takes it from both.
        raise ReorderError("KenLM is missing; run `pip install --force-reinstall ufal.kenlm`") from None
    module: ModuleType = kenlm
    return module


def load_kenlm(model: File) -> Any:
    path = name_of(model)
    opening = b""
    if isinstance(model, str | os.PathLike) and os.path.isfile(path) and os.access(path, os.R_OK):
        with open(path, "rb") as file:
            opening = file.read(16)
    if opening.startswith(_BINARY):
        return _load(path, path)
    if opening.startswith(_PLAIN_ARPA):
        with suppress(InputError):
            return _load(path, path)
    with scratch_folder() as folder:
        write_plain_arpa(model, plain := os.path.join(folder, "model.arpa"))
        try:
            return _load(plain, path)
        except InputError:
            load_arpa(plain, path)  # our own reader can name the line
            raise


def _load(path: str, name: str) -> Any:
    kenlm = kenlm_module()
    config = kenlm.Config()
    config.show_progress = False
    config.arpa_complain = kenlm.ARPALoadComplain.NONE
    try:
        return kenlm.Model(path, config)
    except (OSError, UnicodeError) as error:
        raise InputError(name, None, _cause(str(error))) from None


def _cause(message: str) -> str:
    if found := _TOO_HIGH.search(message):
        order, most = found.groups()
        return (
            f"the model has order {order}, but this KenLM was compiled for orders up to {most}; make one with "
            f"`reorder-lm --order {most}`, or install a KenLM that was compiled with MAX_ORDER={order}"
        )
    reason = re.sub(r"(?s)^.* threw \w+(?: because `.*?')?\.?", "", message).strip(" ()\n")
    return f"KenLM cannot load this model ({' '.join(reason.split())[:200]}); make one with reorder-lm"
