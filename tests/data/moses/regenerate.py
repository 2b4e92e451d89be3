"""Writes the synthetic inputs in this folder, and what Moses's own programs make of them.

Usage: MOSES=dir python tests/data/moses/regenerate.py
"""

import gzip
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path[:0] = [str(HERE.parents[1]), str(HERE.parents[1] / "moses")]

import by_moses  # noqa: E402
from by_moses import CONFIG_MODELS, LM_ORDERS, SYMAL_FLAGS, TABLES, stored_name, table_by_moses  # noqa: E402
from support import as_lines, as_links, random_pairs, shuffled_pairs, zipf_text  # noqa: E402

MOSES = Path(os.environ["MOSES"]).resolve()


def moses(script, folder):
    return subprocess.check_output(
        ["bash", "-eo", "pipefail", "-c", script], cwd=folder, env=os.environ | {"MOSES": MOSES, "HERE": HERE}
    )


def store(name, data):
    (HERE / name).parent.mkdir(exist_ok=True)
    (HERE / name).write_bytes(gzip.compress(data, mtime=0) if name.endswith(".gz") else data)


def giza_record(number, listed, plain, chance):
    """Each plain word is linked to a listed word near its own place, or to NULL."""
    linked = [[] for _ in range(len(listed) + 1)]
    for position in range(1, len(plain) + 1):
        near = min(len(listed), max(1, position + chance.randint(-2, 2)))
        linked[near if chance.random() < 0.85 else 0].append(position)
    words = "".join(
        f"{word} ({{ {''.join(f'{at} ' for at in places)}}}) "
        for word, places in zip(["NULL", *listed], linked, strict=True)
    )
    header = f"# Sentence pair ({number}) source length {len(listed)} target length {len(plain)} alignment score : 1"
    return f"{header}\n{' '.join(plain)} \n{words}\n"


def tables(folder):
    sources, targets, links = zip(*random_pairs(1, 25, longest=9), *shuffled_pairs(1, 15), strict=True)
    chance = random.Random(1)
    store("corpus.source", as_lines(sources).encode())
    store("corpus.target", as_lines(targets).encode())
    store("corpus.links", as_links(links).encode())
    store("corpus.weights", as_lines([round(chance.uniform(0.01, 3), 3)] for _ in links).encode())
    files = [HERE / f"corpus.{ending}" for ending in ("source", "target", "links")]
    for name, smoothing, weighted in TABLES:
        lines = table_by_moses(MOSES, folder, files, name, smoothing, HERE / "corpus.weights" if weighted else None)
        store(stored_name(name, smoothing, weighted), "".join(f"{line}\n" for line in lines).encode())


def phrases(folder):
    sources, targets, links = zip(*by_moses.tied_pairs(1, 80), strict=True)
    chance = random.Random(1)
    texts = {"source": as_lines(sources), "target": as_lines(targets), "links": as_links(links)}
    texts["weights"] = as_lines([chance.choice([1, 0.1, 10, round(chance.uniform(0.01, 3), 3)])] for _ in links)
    for ending, text in texts.items():
        store(f"phrases/corpus.{ending}", text.encode())
    *files, weights = (HERE / "phrases" / f"corpus.{ending}" for ending in texts)
    for name, (options, weighted) in by_moses.SCORINGS.items():
        model = by_moses.phrases_by_moses(MOSES, folder, files, options, weights if weighted else None, length=4)
        for file, data in zip(by_moses.PHRASE_FILES, by_moses.phrase_files(model), strict=True):
            store(f"phrases/{name}.{file}" if file.endswith(".gz") else f"phrases/{'weighted.' * weighted}{file}", data)
        for file in ("extract.sorted.gz", "extract.inv.sorted.gz"):
            store(f"phrases/{'weighted.' * weighted}{file}", gzip.decompress((model / file).read_bytes()))


def links(folder):
    chance = random.Random(1)
    pairs = [[chance.choices(words, k=chance.randint(1, 9)) for words in ("abc", "xyz")] for _ in range(60)]
    for name, step in (("forward", 1), ("reverse", -1)):
        records = (giza_record(number, *pair[::step], chance) for number, pair in enumerate(pairs, 1))
        store(f"{name}.A3.final", "".join(records).encode())
    # As train-model.perl calls them.
    both = '"$MOSES/scripts/training/giza2bal.pl" -d "cat $HERE/forward.A3.final" -i "cat $HERE/reverse.A3.final"'
    for heuristic, flags in SYMAL_FLAGS.items():
        store(f"symal/{heuristic}", moses(f'{both} | "$MOSES/bin/symal" {flags}', folder))


def language_models(folder):
    store("text", as_lines(zipf_text(1, 200)).encode())
    for order in LM_ORDERS:
        arpa = moses(f'"$MOSES/bin/lmplz" -o {order} -S 100M -T . --discount_fallback < "$HERE/text"', folder)
        store(f"lmplz/{order}gram.arpa.gz", arpa)


def config(folder):
    script = f"""mkdir model; echo 1 > lm
    "$MOSES/scripts/training/train-model.perl" -root-dir . -corpus corpus -f f -e e -do-steps 9 \\
      -reordering {",".join(CONFIG_MODELS)} -lm "0:3:$PWD/lm:8" >&2; cat model/moses.ini"""
    store("moses.ini", moses(script, folder).replace(bytes(folder), b"/work-dir"))


for step in (tables, phrases, links, language_models, config):
    with tempfile.TemporaryDirectory() as scratch:
        step(Path(scratch).resolve())
