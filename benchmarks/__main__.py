"""python -m benchmarks [NAME...]

Settings come from the environment: SHARED (the folder with corpora/ and stanza/; default ../shared),
and the peers MOSES and BTG (their top folders, compiled), FAST_ALIGN and GIZA (the folders with their programs).
`encoder` has a peer if the package simalign is installed.
KEEP is a folder in which `gains` and `papers` keep their experiments, so that they can resume; TUNINGS is 3.
MOSES_WORK and NGRAM_WORK are the recipe's folders for kftt with each decoder, whose `learned` systems `long` times.
"""

import os
import sys
import tempfile
from importlib import import_module
from pathlib import Path

from benchmarks.measure import SHARED

NAMES = (
    "gains",
    "papers",
    "text",
    "align",
    "links",
    "encoder",
    "wrong_pairs",
    "projection",
    "shipping",
    "leaks",
    "tables",
    "training",
    "filters",
    "objects",
    "parsing",
    "scale",
    "growth",
    "large",
    "lm",
    "words",
    "ngram",
    "builtin",
    "preorder",
    "borrowed",
    "long",
)

if not (SHARED / "corpora").is_dir():
    sys.exit(f"The benchmarks need real corpora in {SHARED}/corpora; set SHARED. docs/results lists them.")
if unknown := set(sys.argv[1:]) - set(NAMES):
    sys.exit(f"No benchmark is called {', '.join(unknown)}; choose from {', '.join(NAMES)}.")
for name in sys.argv[1:] or NAMES:
    module = import_module(f"benchmarks.{name}")
    print(f"\n## {module.__doc__}", flush=True)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        module.main()
        os.chdir(Path.home())
