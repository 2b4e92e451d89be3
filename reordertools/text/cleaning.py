"""Leaving out the pairs that would only mislead training."""

from collections import Counter
from typing import NamedTuple

import regex

from reordertools import options
from reordertools.files.blocks import LineReader, read_together
from reordertools.files.output import open_outputs
from reordertools.files.streams import File
from reordertools.text.normalizing import normalize
from reordertools.text.scripts import length_of
from reordertools.text.tokenizing import is_blank, unescape

EMPTY, RANGE = "with an empty side", "with <range> for a side"
# In a Bible corpus, this stands for a verse that was translated as part of the one before.
_RANGE_MARKS = ("<range>", "&lt;range&gt;")
_NO_LETTERS = regex.compile(r"[^\p{L}\p{M}\p{N}]+")


def why_no_pair(source: str, target: str) -> str | None:
    if is_blank(source) or is_blank(target):
        return EMPTY
    return RANGE if source.strip() in _RANGE_MARKS or target.strip() in _RANGE_MARKS else None


def bare_letters(sentence: str) -> str:
    """A sentence without its case, spaces and punctuation, so that raw text and its tokens compare as equal."""
    text = normalize("NFC", unescape(sentence)).casefold()
    return _NO_LETTERS.sub("", text) or "".join(text.split())


class Limits(NamedTuple):
    length: int = options.CLEAN_MAX_LENGTH.default
    ratio: float = options.MAX_RATIO.default
    unit: str = "words"

    @property
    def reasons(self) -> tuple[str, ...]:
        return EMPTY, f"of over {self.length} {self.unit}", f"with one side over {self.ratio:g} times as long", RANGE

    def why_unfit(self, source: str, target: str) -> str | None:
        if reason := why_no_pair(source, target):
            return reason
        shorter, longer = sorted((length_of(source), length_of(target)))
        return self.reasons[1] if longer > self.length else self.reasons[2] if longer > self.ratio * shorter else None


def clean_tokens(sides: tuple[File, File], outputs: tuple[File, File], limits: Limits) -> Counter[str | None]:
    """Returns the number of pairs left out for each reason, and under None, the number kept."""
    counts: Counter[str | None] = Counter()
    with open_outputs(*outputs) as outs:
        for chunk in read_together([LineReader(side) for side in sides]):
            texts = [block.lines() for block in chunk]
            reasons = list(map(limits.why_unfit, *texts))
            counts.update(reasons)
            for out, lines in zip(outs, texts, strict=True):
                out.write("".join(f"{line}\n" for line, why in zip(lines, reasons, strict=True) if not why).encode())
    return counts
