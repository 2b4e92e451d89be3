"""Long sentences: the learned order, the graph table and decoding on kftt, each on one core"""

import gzip
from pathlib import Path

import reordertools as rt
from benchmarks.measure import SHARED, WORKS, Corpus, fastest, heading, measure, peer, quoted, ratio, row
from benchmarks.preorder import word_classes, write_btg_links, write_btg_words
from benchmarks.tables import moses_table
from reordertools.experiment.flags import MOSES_FLAGS

TRAIN = Corpus(Path("train.en"), Path("train.ja"), Path("train.links"))
APPLIED_LINES = 10_000
BTG_TRAINING_LINES = 1000  # it is slow to learn, and a small model is only quicker to apply
BEAMS = (5, 10, 20, 40, 80, 200)


def learning() -> None:
    cost = measure(f"reorder-learn --source {TRAIN.source} --links {TRAIN.links} -o model")
    gold = [line.split("\t") for line in (SHARED / "gold-links" / "en-ja.tsv").read_text().splitlines()]
    rt.reorder_source([cells[0] for cells in gold], "orders", model="model", format="order")
    before, after = (rt.score_order([cells[2] for cells in gold], orders) for orders in (None, "orders"))
    print(f"\nLearning takes {cost.cpu:.0f} CPU s. Against the human links, τ / FRS go", end=" ")
    print(f"from {before.tau:.1f} / {before.frs:.1f} to {after.tau:.1f} / {after.frs:.1f}.")


def applying(btg: str | None) -> None:
    sources, targets, links = (path.read_text().splitlines()[:APPLIED_LINES] for path in TRAIN)
    Path("text").write_text("".join(f"{line}\n" for line in sources))
    ours, theirs = measure("reorder-source -j 1 --model model --format order text -o orders").cpu, None
    if btg:
        text, few = [line.split() for line in sources], slice(BTG_TRAINING_LINES)
        classes = word_classes(text)
        # It wants a tag too, and an ending stands in for that.
        annotated = [[(word, word[-2:], str(classes[word])) for word in words] for words in text]
        write_btg_words("all", annotated)
        write_btg_words("few", annotated[few])
        write_btg_links(text[few], targets[few], links[few])
        training = "-input_annot few -input_align links -training_iterations 2"
        measure(f"{btg}/tdbtg_preorderer_train {training} -output_model btg")
        theirs = measure(f"{btg}/tdbtg_preorderer_parse -input_model btg -input_annot all -output_result orders").cpu
    row(f"applying the order to {APPLIED_LINES:,} lines, against top-down BTG", ours, theirs or "", ratio(theirs, ours))


def table(moses: str | None) -> None:
    ours = fastest(f"reorder-table {TRAIN.flags} -o table.gz", one_core=True).cpu
    theirs = measure(moses_table(moses, TRAIN), one_core=True).cpu if moses else None
    row("`graph` table, against Moses's `wbe`", ours, theirs or "", ratio(theirs, ours))


def decoding(moses: str, moses_work: Path, ngram_work: Path) -> None:
    """Ours has the narrowest beam that reaches Moses's BLEU on dev. Both times include loading."""

    def decoded(command: str, source: Path) -> tuple[float, float]:
        cost = measure(f"{command} < {quoted(source)} > output", one_core=True)
        reference = ngram_work / "given" / source.with_suffix(".tgt").name
        return cost.cpu, rt.compare_translations(["output"], [reference], tokenize="none", resamples=10).systems[0].bleu

    flags = MOSES_FLAGS["decoder"]
    theirs = f"{moses}/bin/moses -v 0 {flags} -f {quoted(moses_work / 'moses/learned/tuned.1.ini')}"
    _, to_reach = decoded(theirs, moses_work / "moses/text.learned/dev.src")
    for beam in BEAMS:
        ours = f"reorder-ngram translate -j 1 --beam {beam} --model {quoted(ngram_work / 'ngram/learned/model.1')}"
        if decoded(ours, ngram_work / "learned/dev.src")[1] >= to_reach:
            break
    their_time, their_bleu = decoded(theirs, moses_work / "moses/text.learned/test.src")
    our_time, our_bleu = decoded(ours, ngram_work / "learned/test.src")
    name = f"decoding test with a beam of {beam}, for {our_bleu:.1f} BLEU against Moses's {their_bleu:.1f}"
    row(name, our_time, their_time, ratio(their_time, our_time))


def main() -> None:
    moses, btg = peer("MOSES"), peer("BTG")
    for path in TRAIN[:2]:
        path.write_bytes(gzip.decompress((SHARED / "corpora" / "kftt" / f"{path}.gz").read_bytes()))
    measure(f"reorder-align --source {TRAIN.source} --target {TRAIN.target} -o {TRAIN.links}")
    learning()
    heading("job", "ours, CPU s", "the peer's", "ratio")
    applying(btg)
    table(moses)
    if moses and len(WORKS) == 2:
        decoding(moses, *WORKS)
    else:
        print("\nTo time decoding, set MOSES, and name the recipe's folders for kftt in MOSES_WORK and NGRAM_WORK.")
