"""Moses's training, by reorder-train-model and by train-model.perl: wall seconds"""

import os
from pathlib import Path
from statistics import median

from benchmarks.align import kftt, write_texts
from benchmarks.measure import SHARED, Corpus, heading, measure, peer, quoted, ratio, row
from benchmarks.tables import moses_table

CORPORA = {"kftt": ("en", "ja"), "nl-en": ("nl", "en")}
TEXT = Corpus(Path("text.src"), Path("text.tgt"), Path("text.links"))
ALIGN = "reorder-align --source text.src --target text.tgt -o text.links"
TRAIN = "-root-dir work -corpus text -f src -e tgt -reordering msd-bidirectional-fe -lm 0:3:$PWD/lm:8"
FROM_LINKS = f"{TRAIN} -alignment-file text -alignment links -first-step 4"
FROM_TOKENS = f"{TRAIN} -alignment grow-diag-final-and -cores 2 -parallel"
FRESH = "rm -rf work; mkdir -p work/model; "
SUMS = "cd work/model; for table in *.gz; do case $table in extract*) ;; *) gzip -dc $table | cksum;; esac; done"


def usual(script: str, one_core: bool = False) -> float:
    return median(measure(script, one_core).wall for _ in range(3))


def compare_training(name: str, moses: str, giza: str | None) -> None:
    ours, theirs = f"{FRESH}reorder-train-model --moses {moses}", f"{FRESH}{moses}/scripts/training/train-model.perl"
    for cores, one_core in ((2, False), (1, True)):
        peer_wall = measure(f"{theirs} {FROM_LINKS} -cores {cores}", one_core).wall
        sums = measure(SUMS).output
        wall = usual(f"{ours} {FROM_LINKS} -cores {cores}", one_core)
        if measure(SUMS).output != sums:
            raise SystemExit(f"The tables of {name} are not Moses's.")
        row(f"steps 4 to 9, -cores {cores}", name, wall, peer_wall, ratio(peer_wall, wall))
    if giza:
        peer_wall = measure(f"export USER=bench; {theirs} {FROM_TOKENS} -external-bin-dir {giza}").wall
        wall = usual(f"{ours} {FROM_TOKENS} --aligner builtin")
        row("from tokens to moses.ini", name, wall, peer_wall, ratio(peer_wall, wall))
    wall, peer_wall = usual(f"reorder-table {TEXT.flags} -o table.gz", True), usual(moses_table(moses, TEXT), True)
    row("`graph` table, one core", name, wall, peer_wall, ratio(peer_wall, wall))


def compare_sizes() -> None:
    pairs = kftt("train", "more")
    jobs = {"`graph` table": "reorder-table", "phrase table": "reorder-phrases"}
    costs = {job: [] for job in jobs}
    for count in (len(pairs) // 10, len(pairs)):
        write_texts(pairs[:count])
        measure(ALIGN)
        for job, tool in jobs.items():
            script = f"exec {tool} {TEXT.flags} -j 1 --temp-dir temporary -o table.gz"
            watched = measure(script, watch=Path("temporary"))
            costs[job].append((usual(script), watched.memory, watched.temporary))
    heading("one job", "a tenth of kftt: s", "MB", "all: s", "MB", "temporary MB", "growth of time")
    for job, (few, many) in costs.items():
        row(job, few[0], round(few[1]), many[0], round(many[1]), round(many[2]), f"{many[0] / few[0]:.1f}")


def main() -> None:
    moses, giza = peer("MOSES"), peer("GIZA")
    Path("lm").write_text("Training only asks that this file be there.\n")
    os.mkdir("temporary")
    if moses:
        heading("job", "corpus", "ours", "Moses", "ratio")
    for name, languages in CORPORA.items() if moses else ():
        for language, path in zip(languages, TEXT, strict=False):
            measure(f"gzip -dc {quoted(SHARED / 'corpora' / name / f'train.{language}.gz')} > {path}")
        measure(ALIGN)
        compare_training(name, moses, giza)
    compare_sizes()
