"""Aligning, Moses's tables and N-gram training on 5 million pairs and on a tenth of them: respelt copies of kftt"""

import shutil
from pathlib import Path

from benchmarks.align import TEXT, kftt, write_texts
from benchmarks.measure import heading, measure, row
from benchmarks.scale import copy_start, enlarged, megabytes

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


def main() -> None:
    write_texts(pairs := kftt("train", "more"))
    TEXT.links.touch()
    copies, work = enlarged(-(-SIZES[-1] // len(pairs)), TEXT), Path("work")
    heading("job", "pairs", "wall s", "CPU s", "CPU µs a pair", "memory, MB", "temporary files, MB", "output, MB")
    for size in SIZES:
        copy_start(size, copies, TEXT)
        for job, (command, output) in JOBS.items():
            work.mkdir()
            cost = measure(f"exec {command} {output}", watch=work)
            figures = cost.wall, cost.cpu, 1e6 * cost.cpu / size, cost.memory, cost.temporary
            row(job, f"{size:,}", *(f"{figure:,.0f}" for figure in figures), megabytes(output))
            shutil.rmtree(work)
