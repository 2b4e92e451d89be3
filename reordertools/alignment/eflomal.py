"""Word alignment by eflomal, for people without GIZA++."""

import importlib.util
import os
import sys
from collections.abc import Iterable

from reordertools.base.errors import ReorderError, counted, missing_extra, warn
from reordertools.base.formats._text import Sentences
from reordertools.base.io.temporary import SCRATCH_ADVICE, writing
from reordertools.base.runtime.calls import run_program

MAX_WORDS = 1023  # eflomal's own limit
# eflomal's package starts a compiled program, which could outlive us if the package ran in this process.
_ALIGN = """
import sys, eflomal
from subprocess import CalledProcessError
source, target, forward, reverse = sys.argv[1:]
try:
    eflomal.Aligner().align(open(source), open(target), links_filename_fwd=forward, links_filename_rev=reverse)
except CalledProcessError as error:
    sys.exit(abs(error.returncode))
"""


def align_both_ways(pairs: Iterable[list[Sentences]], folder: str) -> tuple[str, str]:
    """Write the forward and reverse links into `folder`, and return the two paths."""
    if importlib.util.find_spec("eflomal") is None:
        raise missing_extra("aligning two texts", "eflomal", "align")
    source, target, forward, reverse = (os.path.join(folder, name) for name in ("s", "t", "forward", "reverse"))
    # eflomal splits at any Unicode space, which would shift positions; so it is given numbers for words.
    vocabularies: tuple[dict[str, int], ...] = ({}, {})
    too_long = usable = 0
    with writing(folder, SCRATCH_ADVICE), open(source, "w") as sources, open(target, "w") as targets:
        for chunk in pairs:
            for pair in zip(*chunk, strict=True):
                fits = max(map(len, pair)) <= MAX_WORDS
                too_long += not fits
                usable += fits and all(pair)
                for words, numbers, file in zip(pair, vocabularies, (sources, targets), strict=True):
                    ids = (numbers.setdefault(word.lower(), len(numbers)) for word in words if fits)
                    print(*ids, file=file)
    if too_long:
        warn(f"{counted(too_long, 'pair')} of over {MAX_WORDS} words got no links: eflomal cannot align them")
    if not usable:
        with open(source) as sources, open(forward, "w") as empty:
            empty.writelines("\n" for _ in sources)
        return forward, forward
    environment = {"PYTHONPATH": os.pathsep.join(sys.path), "TMPDIR": folder}
    if status := run_program([sys.executable, "-P", "-c", _ALIGN, source, target, forward, reverse], environment):
        raise ReorderError(f"eflomal failed with status {status}; memory may have run out")
    return forward, reverse
