"""Each step of an experiment on a tenth of kftt's 328,000 pairs, and on all, with one job"""

from pathlib import Path

from benchmarks.align import kftt, write_texts
from benchmarks.measure import SHARED, heading, measure, quoted, row

DEV_SOURCE, DEV_TARGET = (quoted(SHARED / "corpora" / "kftt" / f"dev.{language}") for language in ("en", "ja"))
CORPUS = "-j 1 --source reordered --target text.tgt --links reordered.links"
STEPS = {
    "tokenising": "reorder-tokenize -j 1 --lang en text.src -o tokens",
    "aligning": "reorder-align -j 1 --source text.src --target text.tgt -o links",
    "learning the order": "reorder-learn -j 1 --source text.src --links links -o order.model",
    "applying it": "reorder-source -j 1 --model order.model --format order text.src -o orders",
    "permuting text and links": "reorder-permute -j 1 --order orders text.src -o reordered\n"
    "reorder-permute -j 1 --order orders --format links links -o reordered.links",
    "cutting tuples": f"reorder-tuples {CORPUS} -o tuples.gz",
    "language model": "reorder-lm text.tgt -o lm.gz",
    "N-gram training": f"reorder-ngram train {CORPUS} --model model",
    "reordering and translating dev": f"reorder-source -j 1 --model order.model {DEV_SOURCE} -o dev\n"
    "reorder-ngram translate -j 1 --model model dev -o output",
    "tuning": f"reorder-ngram tune -j 1 --model model --source dev --reference {DEV_TARGET}",
}


def main() -> None:
    pairs = kftt("train", "more")
    costs = []
    for count in (len(pairs) // 10, len(pairs)):
        write_texts(pairs[:count])
        costs.append([measure(script, watch=Path("temporary")) for script in STEPS.values()])
    heading("step", "a tenth: CPU s", "MB", "all: CPU s", "MB", "growth of time", "of memory")
    for step, few, many in zip(STEPS, *costs, strict=True):
        sizes = f"{few.cpu:.1f}", f"{few.memory:.0f}", f"{many.cpu:.1f}", f"{many.memory:.0f}"
        row(step, *sizes, f"{many.cpu / few.cpu:.1f}", f"{many.memory / few.memory:.1f}")
