"""Parsing de-en's dev set on one core, without the time to load the models"""

import time

import stanza
import torch

import reordertools as rt
from benchmarks.measure import SHARED, Corpus, heading, ratio, row


def main() -> None:
    torch.set_num_threads(1)
    path, folder = Corpus.named("de-en", "dev").source, str(SHARED / "stanza")
    lines = [line.split() for line in path.read_text().splitlines()]
    pipeline = stanza.Pipeline(
        "de", dir=folder, download_method=None, tokenize_pretokenized=True, logging_level="FATAL"
    )
    start = time.process_time()
    for words in lines:
        pipeline([words])
    theirs = time.process_time() - start
    for _ in ("loading", "timed"):
        start = time.process_time()
        rt.parse(path, "/dev/null", parser=rt.Parser("de", folder), checkpoint_dir="checkpoints", jobs=1)
    ours = time.process_time() - start
    heading("`reorder-parse`, CPU seconds", "one Stanza call for each line", "ratio")
    row(ours, theirs, ratio(theirs, ours))
