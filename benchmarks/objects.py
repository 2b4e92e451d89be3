"""The public objects on kftt: one sentence at a time, against its share of a batch"""

import time
from collections.abc import Callable
from functools import partial

import reordertools as rt
from benchmarks.align import OURS, TEXT, kftt, write_texts
from benchmarks.measure import SHARED, heading, measure, ratio, row
from reordertools.base.io.blocks import read_lines

SENTENCES = 5000


def microseconds(job: Callable[[], object]) -> float:
    """CPU time for each sentence, as the least of three runs."""
    times = []
    for _ in range(3):
        start = time.process_time()
        job()
        times.append(time.process_time() - start)
    return 1e6 * min(times) / SENTENCES


def main() -> None:
    write_texts(kftt("train"))
    measure(
        f"{OURS} --save-model aligner; reorder-learn --source {TEXT.source} --links links --max-sentences 5000 -o order"
    )
    lines = list(read_lines(SHARED / "corpora" / "kftt" / "raw" / "train.en.gz"))[:SENTENCES]
    sources, targets = zip(*kftt("train")[:SENTENCES], strict=True)
    source_words, target_words = ([line.split() for line in side] for side in (sources, targets))
    tokenizer, aligner, preorderer = rt.Tokenizer("en"), rt.Aligner.load("aligner"), rt.Preorderer.load("order")
    jobs = {
        "`Tokenizer`": (
            lambda: list(map(tokenizer.tokenize, lines)),
            partial(tokenizer.tokenize_batch, lines),
            partial(rt.tokenize, lines, "out", lang="en", jobs=1),
        ),
        "`Aligner`": (
            lambda: list(map(aligner.align, source_words, target_words)),
            lambda: aligner.align_batch(zip(source_words, target_words, strict=True)),
            partial(rt.align, "out", source=sources, target=targets, model="aligner", jobs=1),
        ),
        "`Preorderer`": (
            lambda: list(map(preorderer.order, source_words)),
            partial(preorderer.order_batch, source_words),
            partial(rt.reorder_source, sources, "out", model="order", jobs=1),
        ),
    }
    heading("µs for a sentence", "one at a time", "in a batch", "by the file function", "one at a time over a batch")
    for name, ways in jobs.items():
        alone, batch, file = map(microseconds, ways)
        row(name, round(alone), round(batch), round(file), ratio(alone, batch))
