"""Leaving out the pairs that would only mislead training."""

from collections import Counter

from reordertools.formats._text import parse_text
from reordertools.formats.blocks import LineReader, read_together
from reordertools.formats.output import open_outputs
from reordertools.formats.streams import File

# As Moses's users run clean-corpus-n.perl.
_MOST_TOKENS = 80
GIZA_RATIO = 9  # GIZA++ cuts a side that is more times as long as the other
REASONS = ("with an empty side", f"of over {_MOST_TOKENS} tokens", f"with one side over {GIZA_RATIO} times as long")


def _why_unfit(*lengths: int) -> str | None:
    shorter, longer = sorted(lengths)
    faults = (not shorter, longer > _MOST_TOKENS, longer > GIZA_RATIO * shorter)
    return next((reason for reason, is_found in zip(REASONS, faults, strict=True) if is_found), None)


def clean_pairs(sides: tuple[File, File], outputs: tuple[File, File]) -> Counter[str | None]:
    """Returns the number of pairs left out for each reason, and under None, the number kept."""
    counts: Counter[str | None] = Counter()
    with open_outputs(*outputs) as outs:
        for chunk in read_together([LineReader(side) for side in sides]):
            reasons = list(map(_why_unfit, *(parse_text(block).lengths() for block in chunk)))
            counts.update(reasons)
            for out, block in zip(outs, chunk, strict=True):
                kept = (line for line, reason in zip(block.lines(), reasons, strict=True) if not reason)
                out.write("".join(f"{line}\n" for line in kept).encode())
    return counts
