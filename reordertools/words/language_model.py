"""Loading a language model into KenLM, however it was saved."""

import os
import re
from typing import Any

import kenlm

from reordertools.errors import InputError
from reordertools.formats.blocks import LineReader, read_blocks
from reordertools.formats.output import open_output
from reordertools.formats.streams import File, name_of
from reordertools.runtime.files import scratch_folder

_READ_BY_KENLM = (b"mmap lm ", b"\\data\\\n", b"\n\\data\\\n")


def load_kenlm(model: File) -> Any:
    path = name_of(model)
    config = kenlm.Config()
    config.show_progress = False
    config.arpa_complain = kenlm.ARPALoadComplain.NONE
    opening = b""
    if isinstance(model, str | os.PathLike) and os.path.isfile(path) and os.access(path, os.R_OK):
        with open(path, "rb") as file:
            opening = file.read(16)
    try:
        if opening.startswith(_READ_BY_KENLM):
            return kenlm.Model(path, config)
        with scratch_folder() as folder:  # compressed, in a pipe, or saved in another way
            with open_output(plain := os.path.join(folder, "model.arpa")) as out:
                for block in read_blocks(LineReader(model)):
                    out.write(block.data)
            return kenlm.Model(plain, config)
    except (OSError, UnicodeError) as error:
        reason = re.sub(r"(?s)^.* threw \w+(?: because `.*?')?\.?", "", str(error)).strip(" ()\n")
        cause = f"KenLM cannot load this model ({' '.join(reason.split())[:200]}); make one with reorder-lm"
        raise InputError(path, None, cause) from None
