"""The built-in system on kftt, against an earlier release of reordertools"""

import re

from benchmarks.align import TEXT, kftt, write_texts
from benchmarks.builtin import ALIGN, FIRST_LINE, KFTT
from benchmarks.measure import heading, measure, peer, quoted, ratio, row

DEV = f"--source {quoted(KFTT / 'dev.en')} --reference {quoted(KFTT / 'dev.ja')}"
EXPERIMENT = f"reordertools experiment --corpus {quoted(KFTT / 'raw' / 'train')} --src en --tgt ja"
JOBS = {
    "training": f"reorder-ngram train -j 1 {TEXT.flags} --model model",
    "the first line of a translation": FIRST_LINE,
    "tuning": f"reorder-ngram tune -j 1 --model model {DEV}",
    "the default experiment on raw text": f"{EXPERIMENT} --work one --jobs 1",
}


def bleu_by_variant(summary: str) -> dict[str, str]:
    return dict(re.findall(r"^(\w+) +(\d+\.\d\d) ", summary, re.MULTILINE))


def main() -> None:
    if not (release := peer("RELEASE")):
        return
    write_texts(kftt("train"))
    measure(f"{ALIGN}; mkdir ours theirs; ln {' '.join(map(str, TEXT))} ours; ln ours/* theirs")
    heading("one job", "ours: s", "the release: s", "times as fast")
    for job, script in JOBS.items():
        ours, theirs = measure(f"cd ours; {script}"), measure(f"cd theirs; export PYTHONPATH={release}; {script}")
        row(job, ours.wall, theirs.wall, ratio(theirs.wall, ours.wall))
    heading("the experiment's BLEU", "ours", "the release")
    for variant, score in bleu_by_variant(ours.output).items():
        row(variant, score, bleu_by_variant(theirs.output)[variant])
    two = measure(f"{EXPERIMENT} --work two --jobs 2")
    print(f"\nWith two jobs the experiment takes {two.wall:.0f} s: {ratio(ours.wall, two.wall)} as fast as with one.")
    print(f"It keeps {two.cpu / two.wall:.1f} cores busy.")
