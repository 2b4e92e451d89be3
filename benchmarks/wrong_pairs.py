"""How well scores find pairs that are not translations: a fifth of 5,000 pairs get the next pair's target"""

import random
from pathlib import Path

import reordertools as rt
from benchmarks.measure import SHARED, heading, row
from reordertools.base.io.blocks import read_lines

PAIRS = 5000
SEEDS = (1, 2, 3)
CORPORA = {
    "nl-en": ("train.nl.gz", "train.en.gz"),
    "de-en": ("train.de", "train.en"),
    "en-ja": ("train.en", "train.ja"),
}


def found(scores: list[float], wrong: set[int]) -> float:
    """The share of the wrong pairs that are in the lowest fifth."""
    lowest = sorted(range(len(scores)), key=scores.__getitem__)[: len(wrong)]
    return 100 * len(wrong.intersection(lowest)) / len(wrong)


def trial(source: list[str], target: list[str], seed: int) -> tuple[float, ...]:
    wrong = set(random.Random(seed).sample(range(PAIRS), PAIRS // 5))
    source, target = source[:PAIRS], [target[at + (at in wrong)] for at in range(PAIRS)]
    rt.align("links", source=source, target=target, scores="scores")
    links = ([link.split("-") for link in line.split()] for line in read_lines("links"))
    linked = [
        (len({i for i, _ in pair}) + len({j for _, j in pair})) / max(1, len(f"{one} {other}".split()))
        for pair, one, other in zip(links, source, target, strict=True)
    ]
    scores = list(map(float, Path("scores").read_text().split()))
    below = {at for at, score in enumerate(scores) if score < 0}
    dropped = 100 * len(below & wrong) / len(wrong), 100 * len(below - wrong) / (PAIRS - len(wrong))
    return found(linked, wrong), found(scores, wrong), *dropped


def main() -> None:
    heading("corpus", "share of linked words", "`--scores`", "changed pairs below 0", "others below 0")
    for name, files in CORPORA.items():
        source, target = (list(read_lines(SHARED / "corpora" / name / file)) for file in files)
        shares = zip(*(trial(source, target, seed) for seed in SEEDS), strict=True)
        row(name, *(f"{sum(each) / len(each):.1f} ({min(each):.1f}-{max(each):.1f})" for each in shares))
