"""The three papers' tables of BLEU, on their own language pairs"""

from pathlib import Path

from benchmarks.align import kftt
from benchmarks.experiments import experiment, kept_folder
from benchmarks.measure import SHARED, TUNINGS, heading, peer, row
from reordertools import compare_translations

ZWARTS_TABLE_1 = {"baseline": 20.7, "readoff": 19.8, "full": 19.6, "limited": 20.3, "collins": 20.8}
CREGO_TABLE_3 = {
    ("regular", "monotone"): 33.14,
    ("regular", "reordered"): 36.33,
    ("unfold", "monotone"): 33.16,
    ("unfold", "reordered"): 37.82,
}
CREGO_LIMITS = {"monotone": "--distortion-limit 0", "reordered": "--distortion-limit 5 --jump-limit 3"}
SU_TABLE_2 = {"baseline": 32.00, "graph": 32.73}  # msd-bidirectional-fe on MT-04
SU_PAIRS = 239_000  # in their small corpus


def with_moses(moses: str, authors: str, published: dict[str, float], corpus: str, variants: str) -> None:
    """One experiment's variants beside a paper's. Its work folder is named after the first author."""
    work, (source, target) = authors.split()[0].lower(), corpus.split("-")
    heading(authors, "the paper", corpus, "p")
    for variant, result in experiment(work, corpus, source, target, f"--moses {moses} --pieces no {variants}").items():
        row(variant, published.get(variant, ""), result, result.p)


def kftt_of_sus_size() -> Path:
    folder, pairs = kept_folder("text/ja-en"), kftt("train", "more")[:SU_PAIRS]
    folder.mkdir(parents=True, exist_ok=True)
    for column, language in enumerate(("en", "ja")):
        (folder / f"train.{language}").write_text("".join(f"{pair[column]}\n" for pair in pairs))
        for name in (f"dev.{language}", f"test.{language}"):
            (folder / name).write_bytes((SHARED / "corpora" / "kftt" / name).read_bytes())
    return folder


def su_at_their_size(moses: str) -> None:
    """Each table of ours is tested against Moses's own of that kind, which has as many features."""
    flags = f"--moses {moses} --pieces no --reorder none --tables graph,hier-mslr,graphhier-mslr"
    results, work = experiment("su-large", kftt_of_sus_size(), "ja", "en", flags), kept_folder("su-large") / "moses"
    heading("Su et al.", f"{SU_PAIRS:,} pairs of kftt, ja-en", "p against the row above", "brevity penalty", "RIBES")
    for pair in (("baseline", "graph"), ("hier-mslr", "graphhier-mslr")):
        files = [work / variant / f"test.{run}.out" for variant in pair for run in range(1, TUNINGS + 1)]
        for one in compare_translations(files, [work / "test.tgt"], names=pair, runs=TUNINGS, tokenize="none").systems:
            p = "" if one.bleu_p is None else f"{one.bleu_p:.3f}"
            row(one.name, results[one.name], p, f"{one.brevity_penalty:.3f}", one.ribes)


def crego() -> None:
    heading("Crego et al.", "the paper", "zh-en")
    for (tuples, search), published in CREGO_TABLE_3.items():
        flags = (
            "--pieces no --reorder none --lm-order 3 --align-flags '--heuristic union' "
            f"--train-flags '--features paper --method {tuples}' --tune-flags '--optimiser simplex' "
            f"--decoder-flags '{CREGO_LIMITS[search]}'"
        )
        results = experiment(f"crego-{tuples}-{search}", "zh-en", "zh", "en", flags)
        row(f"{tuples}, {search}", published, results["baseline"])


def main() -> None:
    crego()
    if moses := peer("MOSES"):
        with_moses(moses, "Su et al.", SU_TABLE_2, "zh-en", "--reorder none --tables graph,graphhier-mslr")
        su_at_their_size(moses)
        with_moses(moses, "Zwarts and Dras", ZWARTS_TABLE_1, "nl-en", "--reorder readoff,full,limited,collins,learned")
