"""The three papers' tables of BLEU, on their own language pairs"""

from benchmarks.experiments import experiment
from benchmarks.measure import heading, peer, row

ZWARTS_TABLE_1 = {"baseline": 20.7, "readoff": 19.8, "full": 19.6, "limited": 20.3, "collins": 20.8}
CREGO_TABLE_3 = {
    ("regular", "monotone"): 33.14,
    ("regular", "reordered"): 36.33,
    ("unfold", "monotone"): 33.16,
    ("unfold", "reordered"): 37.82,
}
CREGO_LIMITS = {"monotone": "--distortion-limit 0", "reordered": "--distortion-limit 5 --jump-limit 3"}
SU_TABLE_2 = {"baseline": 32.00, "graph": 32.73}  # msd-bidirectional-fe on MT-04


def with_moses(moses: str, authors: str, published: dict[str, float], corpus: str, variants: str) -> None:
    """One experiment's variants beside a paper's. Its work folder is named after the first author."""
    work, (source, target) = authors.split()[0].lower(), corpus.split("-")
    heading(authors, "the paper", corpus, "p")
    for variant, result in experiment(work, corpus, source, target, f"--moses {moses} --pieces no {variants}").items():
        row(variant, published.get(variant, ""), result, result.p)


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
        with_moses(moses, "Zwarts and Dras", ZWARTS_TABLE_1, "nl-en", "--reorder readoff,full,limited,collins,learned")
