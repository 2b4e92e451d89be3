"""The built-in system on 500 to 1,500,000 pairs, with one job: kftt, and respelt copies of it"""

from pathlib import Path

from benchmarks.align import TEXT, kftt, write_texts
from benchmarks.measure import SHARED, fastest, heading, measure, quoted, row
from benchmarks.scale import copy_start, enlarged, megabytes

KFTT = SHARED / "corpora" / "kftt"
ALIGN = "reorder-align -j 1 --heuristic grow-diag-final-and --source text.src --target text.tgt -o text.links"
FIRST_LINE = f"head -1 {quoted(KFTT / 'dev.en')} | reorder-ngram translate -j 1 --model model"
SIZES = (500, 50_000, 150_000, 327_805, 1_500_000)


def main() -> None:
    write_texts(pairs := kftt("train", "more"))
    measure(ALIGN)
    copies = enlarged(-(-SIZES[-1] // len(pairs)), TEXT)
    heading("pairs", "training: CPU s", "µs a pair", "memory, MB", "model, MB", "first line: s", "over 500 pairs'")
    starts = []
    for size in SIZES:
        copy_start(size, copies, TEXT)
        training = measure(f"exec reorder-ngram train -j 1 {TEXT.flags} --model model", watch=Path("nothing"))
        starts.append(fastest(FIRST_LINE, times=5).wall)
        sizes = f"{1e6 * training.cpu / size:.0f}", f"{training.memory:.0f}", megabytes("model")
        row(f"{size:,}", f"{training.cpu:.1f}", *sizes, starts[-1], f"{starts[-1] / starts[0]:.1f}")
