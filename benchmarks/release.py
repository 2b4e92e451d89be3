"""What a user waits for on kftt, against an earlier release of reordertools: CPU seconds on one core"""

import re
from statistics import median

from benchmarks.align import OURS, TEXT, kftt, write_texts
from benchmarks.builtin import ALIGN, KFTT
from benchmarks.measure import Cost, heading, measure, peer, quoted, row
from reordertools import compare_translations

DEV = f"--source {quoted(KFTT / 'dev.en')} --reference {quoted(KFTT / 'dev.ja')}"
EXPERIMENT = f"reordertools experiment --corpus {quoted(KFTT / 'raw' / 'train')} --src en --tgt ja"
# Each job's command, and how often it is run.
JOBS = {
    "`reorder-align`": (OURS, 5),
    "`reorder-learn`": (f"reorder-learn --source {TEXT.source} --links {TEXT.links} -o order.model", 1),
    "`reorder-ngram translate`": (f"reorder-ngram translate --model ../model {quoted(KFTT / 'test.en')} -o output", 5),
    "the default experiment on raw text": (f"{EXPERIMENT} --work work", 1),
}


def bleu_by_variant(summary: str) -> dict[str, str]:
    return dict(re.findall(r"^(\w+) +(\d+\.\d\d) ", summary, re.MULTILINE))


def costs_of_both(script: str, times: int, release: str) -> list[tuple[Cost, ...]]:
    """Our costs, and the release's. They take turns, since a machine's speed drifts."""
    scripts = f"cd ours; {script}", f"cd theirs; export PYTHONPATH={release}; {script}"
    return list(zip(*([measure(one, one_core=True) for one in scripts] for _ in range(times)), strict=True))


def main() -> None:
    if not (release := peer("RELEASE")):
        return
    write_texts(kftt("train"))
    measure(f"""export PYTHONPATH={release}; {ALIGN}; mkdir ours theirs; ln text.* ours; ln text.* theirs
        reorder-ngram train {TEXT.flags} --model model; reorder-ngram tune --model model {DEV}""")
    heading("job", "ours", "the release", "times as fast")
    for job, (script, times) in JOBS.items():
        costs = costs_of_both(script, times, release)
        ours, theirs = (median(cost.cpu for cost in side) for side in costs)
        row(job, f"{ours:.1f}", f"{theirs:.1f}", theirs / ours)
    heading("BLEU", "ours", "the release")
    translated = compare_translations(["ours/output", "theirs/output"], [KFTT / "test.ja"], tokenize="none")
    row("the release's tuned model", *(system.bleu for system in translated.systems))
    ours, theirs = (bleu_by_variant(side[0].output) for side in costs)
    for variant in ours:
        row(f"the experiment's `{variant}`", ours[variant], theirs[variant])
