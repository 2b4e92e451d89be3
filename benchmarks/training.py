"""Moses's training, by reorder-train-model and by train-model.perl: wall seconds"""

import os
from pathlib import Path
from statistics import median

from benchmarks.align import TEXT, kftt, write_texts
from benchmarks.measure import SHARED, heading, measure, peer, quoted, ratio, row
from benchmarks.tables import moses_table

CORPORA = {"kftt": ("en", "ja"), "nl-en": ("nl", "en")}
ALIGN = "reorder-align --source text.src --target text.tgt -o text.links"
TRAIN = "-root-dir work -corpus text -f src -e tgt -reordering msd-bidirectional-fe -lm 0:3:$PWD/lm:8"
FROM_LINKS = f"{TRAIN} -alignment-file text -alignment links -first-step 4"
FROM_TOKENS = f"{TRAIN} -alignment grow-diag-final-and -cores 2 -parallel"
FRESH = "rm -rf work; mkdir -p work/model; "
SUMS = "cd work/model; for table in *.gz; do case $table in extract*) ;; *) gzip -dc $table | cksum;; esac; done"


def usual(script: str, one_core: bool = False) -> float:
    return median(measure(script, one_core).wall for _ in range(3))


def in_turns(short: str, long: str, one_core: bool = False) -> tuple[float, float]:
    """Each one's median. They take turns, since a machine's speed drifts by a quarter."""
    shorts, longs = [], []
    for _ in range(3):
        shorts.append(measure(short, one_core).wall)
        longs.append(measure(long, one_core).wall)
        shorts += [measure(short, one_core).wall for _ in range(2)]
    return median(shorts), median(longs)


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


def compare_graph(name: str, moses: str) -> None:
    wall, peer_wall = in_turns(f"reorder-table {TEXT.flags} -o table.gz", moses_table(moses, TEXT), one_core=True)
    row("`graph` table, one core", name, wall, peer_wall, ratio(peer_wall, wall))


def compare_sizes() -> None:
    pairs = kftt("train", "more")
    for folder, count in (("tenth", len(pairs) // 10), ("all", len(pairs))):
        write_texts(pairs[:count])
        measure(f"{ALIGN}; mkdir {folder}; mv text.* {folder}")
    heading("one job", "a tenth of kftt: s", "all: s", "growth of time", "all: MB", "temporary MB")
    for job, tool in (("`graph` table", "reorder-table"), ("phrase table", "reorder-phrases")):
        few, many = (
            f"cd {folder}; exec {tool} {TEXT.flags} -j 1 --temp-dir ../temporary -o table.gz"
            for folder in ("tenth", "all")
        )
        walls, watched = in_turns(few, many), measure(many, watch=Path("temporary"))
        row(job, *walls, f"{walls[1] / walls[0]:.1f}", round(watched.memory), round(watched.temporary))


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
        compare_graph(name, moses)
    compare_sizes()
