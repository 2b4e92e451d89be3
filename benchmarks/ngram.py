"""The built-in system with its defaults, and its decoding beside Moses's"""

import re
from pathlib import Path

import reordertools as rt
from benchmarks.measure import Corpus, heading, measure, peer, quoted, ratio, row


def moses_decoding(moses: str, train: Corpus, test: Corpus) -> float:
    """CPU seconds, with tables filtered for the test set and a binary language model: Moses at its quickest."""
    links = "; ".join(
        f"ln -sf {quoted(path)} train.{end}" for path, end in zip(train, ("f", "e", "links"), strict=True)
    )
    measure(f"""{links}; reorder-lm --order 4 train.e -o lm.arpa; {moses}/bin/build_binary lm.arpa lm.bin
    python -m reordertools.translation.moses.train_model --moses {moses} -root-dir moses \
      -corpus train -f f -e e -first-step 4 \
      -alignment-file train -alignment links -reordering msd-bidirectional-fe -lm "0:4:$PWD/lm.bin:8"
    {moses}/scripts/training/filter-model-given-input.pl filtered moses/model/moses.ini {quoted(test.source)}""")
    flags = "-search-algorithm 1 -cube-pruning-pop-limit 200 -stack 200 -v 0"
    return measure(f"{moses}/bin/moses -f filtered/moses.ini {flags} < {quoted(test.source)} > /dev/null").cpu


def main() -> None:
    moses, watched = peer("MOSES"), Path("nothing")
    heading("corpus", "dev BLEU", "BLEU", "decoding, CPU s", "training and tuning, CPU s", "peak MB")
    for name in ("en-ja", "de-en"):
        train, dev, test = (Corpus.named(name, part) for part in ("train", "dev", "test"))
        script = f"""reorder-ngram train {train.flags} --model model
        reorder-ngram tune --model model --source {quoted(dev.source)} --reference {quoted(dev.target)} 2>&1"""
        making = measure(script, watch=watched)
        decoding = measure(f"reorder-ngram translate --model model {quoted(test.source)} -o output").cpu
        (scores,) = rt.compare_translations(["output"], [test.target], tokenize="none", resamples=10).systems
        costs = f"{decoding:.1f}", f"{making.cpu:.0f}", f"{making.memory:.0f}"
        row(name, re.findall(r"kept +(\S+)", making.output)[0], scores.bleu, *costs)
    if moses:
        theirs = moses_decoding(moses, train, test)
        print(f"\nMoses decodes de-en's test set in {theirs:.1f} CPU s: {ratio(theirs, decoding)} our time.")
