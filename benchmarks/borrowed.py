"""Order by syntax alone: SHD² at its best setting, and the order borrowed from a treebank"""

from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import Any

import reordertools as rt
from benchmarks.measure import SHARED, Corpus, heading, row

TREEBANKS = {"en": "en_ewt", "ja": "ja_gsd", "ko": "ko_gsd"}
SHD_SETTINGS = [
    {"model": model, "threshold": threshold, "heads": heads, "punctuation": punctuation}
    for (model, threshold), heads, punctuation in product(
        (("full", 0), ("limited", 0), ("limited", 0.5), ("limited", 0.9)), ("content", "function"), ("wall", "free")
    )
]


def cases() -> Iterator[tuple[str, str, Path, list[str]]]:
    """A name, the target language, the source's trees, and the links."""
    for other in ("ja", "ko"):
        links = (SHARED / "pud" / f"en-{other}.links").read_text().splitlines()
        turned = [" ".join("-".join(link.split("-")[::-1]) for link in line.split()) for line in links]
        yield f"PUD, en to {other}", other, SHARED / "pud" / f"en-{other}.en.conllu.gz", links
        yield f"PUD, {other} to en", "en", SHARED / "pud" / f"en-{other}.{other}.conllu.gz", turned
    gold = [line.split("\t") for line in (SHARED / "gold-links" / "en-ja.tsv").read_text().splitlines()]
    rt.parse([cells[0] for cells in gold], "gold.conllu", parser=rt.Parser("en", SHARED / "stanza"))
    yield "kftt, human links", "ja", Path("gold.conllu"), [cells[2] for cells in gold]
    for name in ("en-ja", "de-en"):
        test = Corpus.named(name, "test")
        yield f"{name} test", name[-2:], test.trees, test.links.read_text().splitlines()


def tau(trees: Path, links: list[str], **settings: Any) -> float:
    rt.reorder_source(trees, "orders", format="order", **settings)
    return rt.score_order(links, "orders").tau or 0


def main() -> None:
    for language, treebank in TREEBANKS.items():
        rt.borrow_order(SHARED / "treebanks" / f"{treebank}-ud-dev.conllu.gz", f"{language}.model")
    heading("τ", "unchanged", "SHD², best setting", "borrowed")
    for name, language, trees, links in cases():
        shd = max(tau(trees, links, **settings) for settings in SHD_SETTINGS)
        scores = rt.score_order(links).tau, shd, tau(trees, links, model=f"{language}.model")
        row(name, *(f"{score:.1f}" for score in scores))
