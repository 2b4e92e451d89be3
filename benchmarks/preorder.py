"""The learned preorderer on en-ja with eflomal's links, beside top-down BTG; and on kftt, against human links"""

import gzip
import random
import re
from collections.abc import Iterable
from pathlib import Path
from statistics import fmean

import reordertools as rt
from benchmarks.align import kftt, rows_of
from benchmarks.measure import SHARED, Corpus, heading, measure, peer, quoted, row
from reordertools.base.options import RECOMMENDED_ENCODER
from reordertools.text.lm._classes import induce_classes

TRAIN, TEST = Corpus.named("en-ja"), Corpus.named("en-ja", "test")
LINKS = TRAIN.links.with_name("train.eflomal.links")


def word_classes(text: list[list[str]]) -> dict[str, int]:
    numbers: dict[str, int] = {}
    numbered = [[numbers.setdefault(word, len(numbers)) for word in words] for words in text]
    return dict(zip(numbers, induce_classes(numbered, len(numbers), 50), strict=True))


def write_btg_words(name: str, sentences: Iterable[list[tuple[str, str, str]]]) -> None:
    """Each word with its tag and class."""
    Path(name).write_text("".join("\t".join(map(" ".join, zip(*words, strict=True))) + "\n" for words in sentences))


def write_btg_links(text: list[list[str]], targets: list[str], links: list[str]) -> None:
    lines = zip(text, targets, links, strict=True)
    Path("links").write_text(
        "".join(f"{len(words)}-{len(target.split())} ||| {pairs}\n" for words, target, pairs in lines)
    )


def write_btg_input() -> None:
    """Words, tags and 50 word classes, and links with the sentences' lengths."""
    parts = {
        name: [
            [line.split("\t") for line in rows.splitlines()]
            for rows in gzip.decompress(corpus.trees.read_bytes()).decode().strip().split("\n\n")
        ]
        for name, corpus in (("train", TRAIN), ("test", TEST))
    }
    text = [[cells[1] for cells in rows] for rows in parts["train"]]
    classes = word_classes(text)
    for name, sentences in parts.items():
        tokens = ([(cells[1], cells[3], str(classes.get(cells[1]))) for cells in rows] for rows in sentences)
        write_btg_words(name, tokens)
    write_btg_links(text, TRAIN.target.read_text().splitlines(), LINKS.read_text().splitlines())


def report(name: str, training: str, applying: str, inputs: tuple[str, str]) -> None:
    words = len(TRAIN.source.read_bytes().split())
    trained, applied = measure(training), measure(applying.format(inputs[0]))
    measure(applying.format(inputs[1]))
    scores = rt.score_order(TEST.links, "orders")
    row(name, f"{scores.tau:.1f}", f"{scores.frs:.1f}", f"{trained.cpu:.0f}", f"{words / applied.cpu:,.0f}")


def against_people(encoder: str | None) -> None:
    """The order is learned from all of kftt, with our aligner's default links, and each seed is scored."""
    gold, (sources, targets) = rows_of("en-ja.tsv"), map(list, zip(*kftt("train"), strict=True))
    trees = gzip.decompress((SHARED / "pud/en-ja.en.conllu.gz").read_bytes()).decode().strip().split("\n\n")
    words = (re.findall(r"(?m)^\d+\t([^\t]+)", tree.lower()) for tree in trees)
    sets = [
        ([pair[0] for pair in gold], [pair[2] for pair in gold]),
        (list(map(" ".join, words)), SHARED / "pud/en-ja.links"),
    ]
    links, scores = rt.align_sentences(sources, targets, encoder=encoder), []
    for seed in (1, 2, 3):
        rt.learn_preorderer(sources, links, "model", seed=seed, encoder=encoder)
        scores.append([])
        for text, theirs in sets:
            rt.reorder_source(text, "orders", model="model", format="order")
            found = rt.score_order(theirs, "orders")
            scores[-1] += found.tau, found.frs
    row(encoder or "none", *(f"{fmean(one):.1f} ({min(one):.1f}-{max(one):.1f})" for one in zip(*scores, strict=True)))


def on_en_ja() -> None:
    btg = peer("BTG")
    heading("model", "τ on test", "FRS", "training, CPU s", "words a CPU second")
    for name, files in (("trees", (TRAIN.trees, TEST.trees)), ("plain text", (TRAIN.source, TEST.source))):
        train, test = map(quoted, files)
        training = f"reorder-learn --source {train} --links {quoted(LINKS)} -o model"
        report(
            f"ours, from {name}",
            training,
            "reorder-source --model model --format order {} -o orders",
            (train, test),
        )
    Path("long").write_text(" ".join(random.Random(1).choices(TEST.source.read_text().split(), k=1000)))
    long_line = measure("reorder-source --model model long").cpu
    if btg:
        write_btg_input()
        training = f"{btg}/tdbtg_preorderer_train -input_annot train -input_align links -output_model model"
        applying = f"{btg}/tdbtg_preorderer_parse -input_model model -input_annot {{}} -output_result orders"
        report("top-down BTG", training, applying, ("train", "test"))
    print(f"\nA line of 1,000 words takes {long_line:.2f} CPU s, start-up included.")


def main() -> None:
    on_en_ja()
    heading("encoder", "kftt's human links: τ", "FRS", "PUD's: τ", "FRS")
    for encoder in (None, RECOMMENDED_ENCODER):
        against_people(encoder)
