"""Running `reordertools experiment` on a real corpus, and reading its table."""

import re
from pathlib import Path
from typing import NamedTuple

from benchmarks.measure import KEEP, SHARED, TUNINGS, measure, quoted


class Result(NamedTuple):
    score: float  # on test, as the mean of the tunings
    spread: str
    p: str

    def __str__(self) -> str:
        return f"{self.score:.2f} ({self.spread})" if self.spread else f"{self.score:.2f}"


def kept_folder(name: str) -> Path:
    return (KEEP or Path.cwd()) / name


def text_alone(name: str) -> Path:
    """The corpus without the links and trees that lie beside it, so that the experiment makes its own."""
    folder = kept_folder(f"text/{name}")
    folder.mkdir(parents=True, exist_ok=True)
    for path in (SHARED / "corpora" / name).iterdir():
        if path.name.removesuffix(".gz").partition(".")[2] in name.split("-"):
            (folder / path.name).write_bytes(path.read_bytes())
    return folder


def experiment(work: str, corpus: str | Path, source: str, target: str, flags: str) -> dict[str, Result]:
    """Each variant's result. `corpus` is a folder, from the shared corpora or by its absolute path."""
    prefix, folder = SHARED / "corpora" / corpus / "train", kept_folder(work)
    summary = measure(
        f"reordertools experiment --corpus {quoted(prefix)} --src {source} --tgt {target} --work {quoted(folder)} "
        f"--goal compare --tunings {TUNINGS} --tables none {flags}"
    ).output
    rows = re.findall(r"(?m)^(\S+) +(\d+\.\d\d) +(?:\(\S+\) +)?(\S+-\S+)? *([01]\.\d{3})?\*? +\d+\.\d\d$", summary)
    return {name: Result(float(score), spread, p) for name, score, spread, p in rows}
