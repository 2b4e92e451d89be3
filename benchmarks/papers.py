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


def zwarts_and_dras(moses: str) -> None:
    flags = f"--moses {moses} --pieces no --reorder readoff,full,limited,collins,learned"
    heading("Zwarts and Dras", "the paper", "nl-en", "p")
    for variant, result in experiment("zwarts", "nl-en", "nl", "en", flags).items():
        row(variant, ZWARTS_TABLE_1.get(variant, ""), result, result.p)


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


def su(moses: str) -> None:
    flags = f"--moses {moses} --pieces no --reorder none --tables graph,graphhier-mslr"
    heading("Su et al.", "the paper", "zh-en", "p")
    for variant, result in experiment("su", "zh-en", "zh", "en", flags).items():
        row(variant, SU_TABLE_2.get(variant, ""), result, result.p)


def main() -> None:
    crego()
    if moses := peer("MOSES"):
        su(moses)
        zwarts_and_dras(moses)
