"""What Moses's programs are asked for, both by the live tests and for the stored output."""

import gzip
import tempfile
from pathlib import Path

from support import random_pairs, shell

# (the end of a model's name, smoothing, whether the pairs have weights)
VARIETIES = [
    ("bidirectional-fe", "0.5", False),
    ("bidirectional-fe", "0.5u", True),
    ("forward-fe", "0.5u", False),
    ("backward-f", "0.5", True),
]
TABLES = [
    (f"{kind}-{orientations}-{ending}", smoothing, weighted)
    for kind in ("wbe", "phrase", "hier")
    for orientations in ("msd", "mslr", "monotonicity", "leftright")
    for ending, smoothing, weighted in VARIETIES
]
SYMAL_FLAGS = {
    "union": "-alignment=union",
    "intersect": "-alignment=intersect",
    "srctotgt": "-alignment=srctotgt",
    "tgttosrc": "-alignment=tgttosrc",
    "grow": "-alignment=grow -diagonal=no -final=no -both=no",
    "grow-diag": "-alignment=grow -diagonal=yes -final=no -both=no",
    "grow-diag-final": "-alignment=grow -diagonal=yes -final=yes -both=no",
    "grow-diag-final-and": "-alignment=grow -diagonal=yes -final=yes -both=yes",
    "grow-final": "-alignment=grow -diagonal=no -final=yes -both=no",
    "grow-final-and": "-alignment=grow -diagonal=no -final=yes -both=yes",
}
# Values of -alignment, and the heuristic that each gets.
ALIGNMENTS = {
    "intersection": "intersect",
    "grow-final-and": "grow-final-and",
    "my-union": "union",
    "union-grow-diagonal": "grow-diag",
    "final-grow-and": "grow-final",
    "srctotgt-final": "srctotgt",
}
# Each name's -score-options, and whether the pairs have weights.
SCORINGS = {
    "plain": ("", False),
    "ems": ("--GoodTuring --MinScore 2:0.0001", False),
    "kneser-ney": ("--KneserNey --MinScore 0:0.02,2:0.05", False),
    "weighted": ("--GoodTuring", True),
    "weighted-kneser-ney": ("--KneserNey", True),
}
PHRASE_FILES = ("phrase-table.gz", "lex.f2e", "lex.e2f")
LM_ORDERS = (2, 3, 5)
CONFIG_MODELS = ("msd-bidirectional-fe", "hier-mslr-backward-fe", "phrase-monotonicity-forward-f")
SCORE = """
"$MOSES/bin/extract" "$TARGET" "$SOURCE" "$LINKS" extract 7 orientation --model "$KIND-$EXTRACTED" --NoTTable $WEIGHTS
LC_ALL=C sort extract.o > sorted
"$MOSES/bin/lexical-reordering-score" sorted 0.5 table. $SHARES --model "$KIND $EXTRACTED $NAME" > phrases
"""


def table_by_moses(moses, folder, files, name, smoothing="0.5", weights=None):
    kind, orientations = name.split("-")[:2]
    result = shell(
        SCORE, folder, MOSES=moses, SOURCE=files[0], TARGET=files[1], LINKS=files[2], KIND=kind, NAME=name,
        EXTRACTED=orientations.replace("leftright", "mslr"), SHARES="--SmoothWithCounts" * smoothing.endswith("u"),
        WEIGHTS=f"--InstanceWeights {weights}" if weights else "",
    )  # fmt: skip
    assert result.returncode == 0, result.stderr
    lines = gzip.decompress((folder / f"table.{name}.gz").read_bytes()).decode().split("\n")[:-1]
    if name.endswith("-f"):  # Moses sends these phrases to standard output
        phrases = (folder / "phrases").read_text().split(" |||")[:-1]
        return [f"{phrase} |||{scores}" for phrase, scores in zip(phrases, lines, strict=True)]
    return lines


def stored_name(name, smoothing, weighted):
    return f"tables/{name}.{smoothing}{'.weighted' * weighted}.gz"


def phrases_by_moses(moses, folder, files, score_options="", weights=None, length=7):
    """The folder that `train-model.perl` fills in steps 4 to 6."""
    model = Path(tempfile.mkdtemp(dir=folder))
    for file, ending in zip(files, ("f", "e", "links"), strict=True):
        (model / f"corpus.{ending}").symlink_to(file)
    script = """perl "$MOSES/scripts/training/train-model.perl" -model-dir . -corpus corpus -f f -e e -cores 1 \\
      -alignment-file corpus -alignment links -do-steps 4-6 -max-phrase-length $LENGTH $WEIGHTS \\
      ${OPTIONS:+-score-options "$OPTIONS"}"""
    weighted = f"-instance-weights-file {weights}" if weights else ""
    result = shell(script, model, MOSES=moses, OPTIONS=score_options, WEIGHTS=weighted, LENGTH=length)
    assert result.returncode == 0, result.stderr
    return model


def phrase_files(folder):
    """The phrase table's bytes, and the lexicons' in sorted order."""
    lexicons = (b"".join(sorted((folder / name).read_bytes().splitlines(True))) for name in PHRASE_FILES[1:])
    return gzip.decompress((folder / PHRASE_FILES[0]).read_bytes()), *lexicons


def tied_pairs(seed, count):
    """So few words that phrase pairs come often, with different links. One word is NULL, and some sides are empty."""
    pairs = random_pairs(seed, count, longest=6, words=("a", "b", "NULL")) + random_pairs(seed, count // 2, longest=12)
    return [*pairs, (["a", "c"], [], []), ([], ["d"], []), ([], [], [])]
