"""Reordering tables and symmetrisation: wall seconds, the fastest of a few runs"""

from benchmarks.measure import SHARED, Corpus, fastest, heading, peer, quoted, ratio, row


def moses_table(moses: str, corpus: Corpus) -> str:
    files = " ".join(map(quoted, (corpus.target, corpus.source, corpus.links)))
    return (
        f"{moses}/bin/extract {files} extract 7 orientation --model wbe-msd --NoTTable\n"
        "LC_ALL=C sort -T . extract.o > sorted\n"
        f"{moses}/bin/lexical-reordering-score sorted 0.5 moses. --model 'wbe msd wbe-msd-bidirectional-fe'"
    )


def compare(ours: dict[str, str], theirs: str | None) -> None:
    peers = [fastest(theirs, 2, one_core).wall if theirs else None for one_core in (False, True)]
    for name, script in ours.items():
        walls = [fastest(script, 5, one_core).wall for one_core in (False, True)]
        row(name, walls[0], peers[0] or "", ratio(peers[0], walls[0]), walls[1], ratio(peers[1], walls[1]))


def main() -> None:
    moses = peer("MOSES")
    heading("job", "ours", "Moses", "ratio", "ours, one core", "ratio, one core")
    for name in ("de-en", "en-de-long"):
        corpus = Corpus.named(name)
        command = f"reorder-table {corpus.flags} -o table.gz --model"
        ours = {f"`{kind}` table, {name}": f"{command} {kind}-msd-bidirectional-fe" for kind in ("wbe", "graph")}
        compare(ours, moses and moses_table(moses, corpus))
    forward, reverse = (quoted(SHARED / "corpora" / "de-en" / f"{pair}.A3.final.gz") for pair in ("en-de", "de-en"))
    theirs = (
        f"ln -sf {forward} f.gz; ln -sf {reverse} r.gz\n"
        f"{moses}/scripts/training/giza2bal.pl -d 'gzip -cd f.gz' -i 'gzip -cd r.gz' | "
        f"{moses}/bin/symal -alignment=grow -diagonal=yes -final=yes -both=yes > links"
    )
    compare(
        {"`reorder-align --giza`, de-en": f"reorder-align --giza {forward} {reverse} > links"},
        moses and theirs,
    )
