"""Filters on one core, on ten copies of de-en's gzipped training set, and start-up on one line"""

from pathlib import Path

from benchmarks.measure import Corpus, fastest, heading, measure, quoted, row

COPIES = 10


def main() -> None:
    corpus = Corpus.named("de-en")
    source, target, links = map(quoted, corpus)
    for name, script in {
        "trees": f"gzip -dc {quoted(corpus.trees)}",
        "text": f"cat {source}",
        "pasted": f"paste {source} {target} {links}",
        "orders": f"reorder-source --model full --format order {quoted(corpus.trees)}",
    }.items():
        measure(f"{script} | gzip > one.gz; for _ in $(seq {COPIES}); do cat one.gz; done > {name}.gz")
    words = COPIES * len(corpus.source.read_bytes().split())
    heading("filter", "million source words a second", "`gzip -dc` on the same bytes")
    for command, files in [
        ("reorder-source", "trees.gz"),
        ("reorder-source --model full", "trees.gz"),
        ("reorder-tuples", "pasted.gz"),
        ("reorder-permute --order", "orders.gz text.gz"),
    ]:
        costs = (fastest(f"{program} {files} > /dev/null", one_core=True) for program in (command, "gzip -dc"))
        row(f"`{command}`", *(f"{words / cost.wall / 1e6:.1f}" for cost in costs))
    Path("tree").write_text("1\ta\t_\tX\t_\t_\t0\troot\t_\t_\n")
    Path("pair").write_text("a\tx\t0-0\n")
    Path("order").write_text("0\n")
    heading("start-up", "seconds")
    for command in (
        "python -c pass", "reorder-source tree", "reorder-tuples pair", "reorder-table pair",
        "reorder-permute --order order order", "reorder-table --help",
    ):  # fmt: skip
        row(f"`{command}`", f"{fastest(command, 10).wall:.3f}")
