"""Word aligners: error rates against human links, and time and memory on kftt"""

import gzip
import io
from importlib.util import find_spec
from pathlib import Path

from benchmarks.measure import SHARED, Corpus, Cost, fastest, heading, measure, peer, ratio, row
from reordertools import score_links

LANGUAGES = ("nl", "hu", "et", "ja")
TEXT = Corpus(Path("text.src"), Path("text.tgt"), Path("text.links"))
OURS = "reorder-align --source text.src --target text.tgt -o links"


def kftt(*parts: str) -> list[list[str]]:
    def lines(language: str) -> list[str]:
        files = (SHARED / "corpora" / "kftt" / f"{part}.{language}.gz" for part in parts)
        return b"".join(gzip.decompress(file.read_bytes()) for file in files).decode().split("\n")[:-1]

    return [list(pair) for pair in zip(lines("en"), lines("ja"), strict=True)]


def rows_of(name: str) -> list[list[str]]:
    return [line.split("\t") for line in (SHARED / "gold-links" / name).read_text().splitlines()]


def write_texts(pairs: list[list[str]], lower: bool = False) -> None:
    for column, name in enumerate(("text.src", "text.tgt")):
        text = "".join(f"{pair[column]}\n" for pair in pairs)
        Path(name).write_text(text.lower() if lower else text)


def peers() -> dict[str, str]:
    """Each script runs both directions, and joins them with grow-diag-final-and."""
    scripts = {}
    if folder := peer("FAST_ALIGN"):
        run = f"OMP_NUM_THREADS=1 {folder}/fast_align -i pairs -d -o -v"
        scripts["fast_align"] = f"""paste text.src text.tgt | sed 's/\t/ ||| /' > pairs
            {run} > forward; {run} -r > reverse; reorder-align --fast-align forward reverse -o links"""
    if find_spec("eflomal"):
        scripts["eflomal"] = f"{OURS} --aligner eflomal"
    if (giza := peer("GIZA")) and (moses := peer("MOSES")):
        scripts["GIZA++"] = f"""rm -rf giza; USER=bench {moses}/scripts/training/train-model.perl -root-dir giza \
              -corpus text -f src -e tgt -external-bin-dir {giza} -last-step 2 >&2
            reorder-align --giza giza/giza.tgt-src/*.A3.final.gz giza/giza.src-tgt/*.A3.final.gz -o links"""
    return scripts


def error_rate(script: str, language: str, lower: bool) -> tuple[float, Cost]:
    gold = rows_of(f"en-{language}.tsv")
    write_texts(gold + (kftt("train") if language == "ja" else rows_of(f"en-{language}.text.tsv")), lower)
    cost = measure(script, watch=Path("temporary"))
    links = b"".join(Path("links").read_bytes().splitlines(keepends=True)[: len(gold)])
    return score_links(io.BytesIO(links), SHARED / "gold-links" / f"en-{language}.tsv").aer, cost


def compare() -> None:
    scripts = {"ours": f"{OURS} -j 1", **peers()}
    heading("aligner", *LANGUAGES, "ja: CPU s", "times ours", "peak MB")
    ours = 0.0
    for name, script in scripts.items():
        # The peers do not fold case themselves; ours gets the text as it came.
        rates, costs = zip(*(error_rate(script, language, lower=name != "ours") for language in LANGUAGES), strict=True)
        cost = costs[-1]
        ours = ours or cost.cpu
        row(name, *(f"{rate:.1f}" for rate in rates), f"{cost.cpu:.1f}", ratio(cost.cpu, ours), f"{cost.memory:.0f}")


def scale() -> None:
    write_texts(kftt("train"))
    one, two = (fastest(f"{OURS} -j {jobs}").wall for jobs in (1, 2))
    heading("one job, wall s", "two jobs", "ratio")
    row(one, two, ratio(one, two))
    heading("pairs", "CPU s, two jobs", "CPU µs a pair", "peak MB")
    pairs = kftt("train", "more")
    for count in (50_000, len(pairs) // 2, len(pairs)):
        write_texts(pairs[:count])
        cost = measure(f"exec {OURS} -j 2", watch=Path("temporary"))
        row(f"{count:,}", f"{cost.cpu:.1f}", f"{1e6 * cost.cpu / count:.0f}", f"{cost.memory:.0f}")


def main() -> None:
    compare()
    scale()
