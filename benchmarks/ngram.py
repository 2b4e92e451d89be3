"""The N-gram system: Crego et al.'s Table 3, and the full system beside Moses"""

import re
from pathlib import Path

import reordertools as rt
from benchmarks.measure import Corpus, heading, measure, peer, quoted, ratio, row

PAPER_LIMITS = "--distortion-limit 5 --jump-limit 3"
PAPER_TRAINING = "--features paper --lm-order 3"
PAPER_TUNING = f"--optimiser simplex --rounds 4 --n-best 50 {PAPER_LIMITS}"
SYSTEMS = {
    "regular, monotone": (f"{PAPER_TRAINING} --method regular", f"{PAPER_TUNING} --distortion-limit 0"),
    "regular, reordered": (f"{PAPER_TRAINING} --method regular", PAPER_TUNING),
    "unfolded, monotone": (PAPER_TRAINING, f"{PAPER_TUNING} --distortion-limit 0"),
    "unfolded, reordered": (PAPER_TRAINING, PAPER_TUNING),
    "all features, simplex": ("--unlinked next", f"--optimiser simplex {PAPER_LIMITS}"),
    "all features, MIRA": ("--unlinked next", PAPER_LIMITS),
    "all features, m = 10, no jump limit": ("--unlinked next", "--distortion-limit 10 --jump-limit -1"),
    "the defaults": ("", ""),
}


def moses_decoding(moses: str, train: Corpus, test: Corpus) -> float:
    """CPU seconds, with tables filtered for the test set and a binary language model: Moses at its quickest."""
    links = "; ".join(
        f"ln -sf {quoted(path)} train.{end}" for path, end in zip(train, ("f", "e", "links"), strict=True)
    )
    measure(f"""{links}; reorder-lm --order 4 train.e -o lm.arpa; {moses}/bin/build_binary lm.arpa lm.bin
    python -m reordertools.moses.train_model --moses {moses} -root-dir moses -corpus train -f f -e e -first-step 4 \
      -alignment-file train -alignment links -reordering msd-bidirectional-fe -lm "0:4:$PWD/lm.bin:8"
    {moses}/scripts/training/filter-model-given-input.pl filtered moses/model/moses.ini {quoted(test.source)}""")
    flags = "-search-algorithm 1 -cube-pruning-pop-limit 200 -stack 200 -v 0"
    return measure(f"{moses}/bin/moses -f filtered/moses.ini {flags} < {quoted(test.source)} > /dev/null").cpu


def main() -> None:
    moses, watched = peer("MOSES"), Path("nothing")
    for name in ("en-ja", "de-en"):
        train, dev, test = (Corpus.named(name, part) for part in ("train", "dev", "test"))
        heading(name, "dev BLEU", "BLEU", "WER", "PER", "decoding, CPU s", "training and tuning, CPU s", "peak MB")
        for system, (training, tuning) in SYSTEMS.items():
            script = f"""reorder-ngram train {train.flags} --model model {training}
            reorder-ngram tune --model model {tuning} \
              --source {quoted(dev.source)} --reference {quoted(dev.target)} 2>&1"""
            making = measure(script, watch=watched)
            decoding = measure(f"reorder-ngram translate --model model {quoted(test.source)} -o output")
            if not training and not tuning:
                defaults = decoding.cpu
            (scores,) = rt.compare_translations(["output"], [test.target], tokenize="none", resamples=10).systems
            costs = f"{decoding.cpu:.1f}", f"{making.cpu:.0f}", f"{making.memory:.0f}"
            row(
                system,
                re.findall(r"kept +(\S+)", making.output)[0],
                scores.bleu,
                f"{scores.wer:.1f}",
                f"{scores.per:.1f}",
                *costs,
            )
    if moses:
        theirs = moses_decoding(moses, train, test)
        print(f"\nMoses decodes de-en's test set in {theirs:.1f} CPU s: {ratio(theirs, defaults)} the defaults' time.")
