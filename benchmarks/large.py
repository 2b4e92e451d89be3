"""Aligning, Moses's tables and N-gram training on 5 million pairs and on a tenth of them: respelt copies of kftt"""

import shutil
from itertools import islice
from pathlib import Path

from benchmarks.align import TEXT, kftt, write_texts
from benchmarks.measure import heading, measure, row
from benchmarks.scale import enlarged

SIZES = (500_000, 5_000_000)
TEMPORARY = "--temp-dir work"
# Each job's command, and what it writes.
JOBS = {
    "aligning": (
        f"reorder-align --heuristic grow-diag-final-and --source text.src --target text.tgt {TEMPORARY} -o",
        "text.links",
    ),
    "phrase table": (f"reorder-phrases {TEXT.flags} {TEMPORARY} -o", "table.gz"),
    "`wbe` table": (f"reorder-table {TEXT.flags} {TEMPORARY} --model wbe-msd-bidirectional-fe -o", "table.gz"),
    "N-gram training": (f"reorder-ngram train {TEXT.flags} --model", "work/model"),
}


def megabytes_of(path: Path) -> float:
    return sum(file.stat().st_size for file in (path.iterdir() if path.is_dir() else [path])) / 2**20


def main() -> None:
    write_texts(pairs := kftt("train", "more"))
    TEXT.links.touch()
    copies, work = enlarged(-(-SIZES[-1] // len(pairs)), TEXT), Path("work")
    heading("job", "pairs", "wall s", "CPU s", "CPU µs a pair", "memory, MB", "temporary files, MB", "output, MB")
    for size in SIZES:
        for whole, part in zip(copies[:2], TEXT, strict=False):
            with whole.open("rb") as lines, part.open("wb") as file:
                file.writelines(islice(lines, size))
        for job, (command, output) in JOBS.items():
            work.mkdir()
            cost = measure(f"exec {command} {output}", watch=work)
            figures = (
                cost.wall,
                cost.cpu,
                1e6 * cost.cpu / size,
                cost.memory,
                cost.temporary,
                megabytes_of(Path(output)),
            )
            row(job, f"{size:,}", *(f"{figure:,.0f}" for figure in figures))
            shutil.rmtree(work)
