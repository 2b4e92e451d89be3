"""Tables and a language model of en-de-long, 1 to 30 times over, with --memory 500M"""

import random
from itertools import islice
from math import log
from pathlib import Path

from benchmarks.measure import Corpus, heading, measure, peer, row
from benchmarks.tables import moses_table


def enlarged(times: int, given: Corpus) -> Corpus:
    """In each further copy a random half of the words are spelt anew, so that the table really grows."""
    made = Corpus(Path("source"), Path("target"), Path("links"))
    for old, new in zip(given[:2], made[:2], strict=True):
        lines = [line.split(b" ") for line in old.read_bytes().splitlines()]
        words = sorted({word for line in lines for word in line})
        with new.open("wb") as file:
            for copy in range(times):
                chance = random.Random(copy)
                spelt = {word: word + b"%d" % copy * (copy > 0 and chance.random() < 0.5) for word in words}
                file.writelines(b" ".join(map(spelt.get, line)) + b"\n" for line in lines)
    made.links.write_bytes(given.links.read_bytes() * times)
    return made


def copy_start(pairs: int, whole: Corpus, part: Corpus) -> None:
    for old, new in zip(whole, part, strict=True):
        with old.open("rb") as lines, new.open("wb") as file:
            file.writelines(islice(lines, pairs))


def megabytes(*names: str) -> str:
    """The size of these files and folders."""
    files = (file for path in map(Path, names) for file in (path.iterdir() if path.is_dir() else [path]))
    return f"{sum(file.stat().st_size for file in files) / 2**20:,.0f}"


def main() -> None:
    moses, temporary = peer("MOSES"), Path("temporary")
    temporary.mkdir()
    budget = f"--memory 500M --temp-dir {temporary}"
    heading("job", "pairs", "lines", "wall s", "CPU s", "CPU ns / (n log₂ n)", "peak MB", "temporary MB", "output MB")
    for times in (1, 10, 30):
        corpus = enlarged(times, Corpus.named("en-de-long"))
        jobs = {"`graph`": f"reorder-table {corpus.flags}"}
        if times != 10:
            jobs["`wbe`"] = f"reorder-table {corpus.flags} --model wbe-msd-bidirectional-fe"
        if times == 30:
            jobs["`reorder-lm --order 5`"] = "reorder-lm --order 5 target"
        for name, command in jobs.items():
            cost = measure(f"exec {command} {budget} -o out.gz", watch=temporary)
            lines = int(measure("python -m isal.igzip -dc out.gz | wc -l").output)
            per_step = 1e9 * cost.cpu / (lines * log(lines, 2))
            sizes = f"{cost.memory:.0f}", f"{cost.temporary:.0f}", megabytes("out.gz")
            row(
                name,
                f"{10_000 * times:,}",
                f"{lines:,}",
                f"{cost.wall:.1f}",
                f"{cost.cpu:.1f}",
                f"{per_step:.0f}",
                *sizes,
            )
        if moses and times == 1:
            measure(moses_table(moses, corpus) + "\ngzip -k extract.o sorted")
            note = f"{megabytes('extract.o', 'sorted')} MB, or {megabytes('extract.o.gz', 'sorted.gz')} MB gzipped"
    if moses:
        print(f"\nMoses's temporary files for 10,000 pairs: {note}.")
