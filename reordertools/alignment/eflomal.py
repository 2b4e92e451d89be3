"""Word alignment by eflomal, for people without GIZA++."""

import os
import subprocess
from collections.abc import Iterable

from reordertools.errors import ReorderError, counted, missing_extra, warn
from reordertools.formats._text import Sentences
from reordertools.runtime.files import SCRATCH_ADVICE, writing

MAX_WORDS = 1023  # eflomal's own limit


def align_both_ways(pairs: Iterable[tuple[Sentences, Sentences]], folder: str) -> tuple[str, str]:
    """Write the forward and reverse links into `folder`, and return the two paths."""
    try:
        import eflomal
    except ImportError:
        raise missing_extra("aligning two texts", "eflomal", "align") from None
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
    with open(source) as sources, open(target) as targets:
        if not usable:
            with open(forward, "w") as empty:
                empty.writelines("\n" for _ in sources)
            return forward, forward
        try:
            eflomal.Aligner().align(sources, targets, links_filename_fwd=forward, links_filename_rev=reverse)
        except subprocess.CalledProcessError as error:
            raise ReorderError(f"eflomal failed with status {error.returncode}; memory may have run out") from None
    return forward, reverse
