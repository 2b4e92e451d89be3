"""Running the tools, and making their input."""

import io
import os
import random
import subprocess
import sys
from collections import Counter, defaultdict
from math import log10
from pathlib import Path

import kenlm
import preloaded

import reordertools as rt
from reordertools.base.storage.mapped import MappedFile
from reordertools.text.lm._automaton import ROW_BYTES, Automaton

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "tests" / "data"
EXAMPLES = DATA / "examples"  # smaller and simpler than the sample that users get, so tests can know the answers
CASES = DATA / "cases"
BIN = Path(sys.executable).parent
SAMPLE = [
    "--source",
    EXAMPLES / "train.nl",
    "--target",
    EXAMPLES / "train.en",
    "--links",
    EXAMPLES / "train.links",
]


def cases(count):
    """How many random cases to try. The sanitisers make the slow twins, which are Python, many times slower."""
    return -(-count // 5) if os.environ.get("REORDERTOOLS_CHECKED") else count


def command(tool, *arguments):
    return [str(BIN / "reordertools"), tool, *map(str, arguments)]


def run(tool, *arguments, input=b"", status=0, **options):
    input = input.encode() if isinstance(input, str) else input
    if options.keys() <= {"cwd", "env"} and preloaded.can_run(options.get("env", os.environ)):
        result = preloaded.run(command(tool, *arguments), input, **options)
    else:
        result = subprocess.run(command(tool, *arguments), input=input, capture_output=True, timeout=300, **options)
    result.out, result.err = result.stdout.decode(errors="replace"), result.stderr.decode()
    assert result.returncode == status, result.err
    assert "Traceback" not in result.err
    return result


def refusal(tool, *arguments, **options):
    """The one line that a tool gives for bad input."""
    (line,) = run(tool, *arguments, status=1, **options).err.splitlines()
    assert line.startswith(f"reorder-{tool}: error: ")
    return line.removeprefix(f"reorder-{tool}: error: ")


def shell(script, folder, **variables):
    inherited = {
        name: value for name, value in os.environ.items() if name not in ("MOSES", "GIZA", "MAKEFLAGS", "MAKELEVEL")
    }
    environment = inherited | {"PATH": f"{BIN}:{os.environ['PATH']}"} | {k: str(v) for k, v in variables.items()}
    return subprocess.run(
        ["bash", "-ec", script],
        cwd=folder,
        env=environment,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )


def stream(text):
    return io.BytesIO(text.encode() if isinstance(text, str) else text)


def lines_from(function, *arguments, **options):
    """What a library function writes, as lines."""
    output = io.BytesIO()
    function(*arguments, output=output, **options)
    return output.getvalue().decode().split("\n")[:-1]


def as_lines(rows):
    return "".join(" ".join(map(str, row)) + "\n" for row in rows)


def as_links(rows):
    return as_lines([f"{i}-{j}" for i, j in links] for links in rows)


def numbers(lines):
    return [[int(number) for number in line.split()] for line in lines]


def corpus_of(pairs):
    sources, targets, links = zip(*pairs, strict=True)
    return rt.AlignedCorpus(
        source=stream(as_lines(sources)), target=stream(as_lines(targets)), links=stream(as_links(links))
    )


def write_corpus(folder, pairs):
    """Returns the options that name the files."""
    sources, targets, links = zip(*pairs, strict=True)
    for name, text in (
        ("source", as_lines(sources)),
        ("target", as_lines(targets)),
        ("links", as_links(links)),
    ):
        (folder / name).write_text(text)
    return [part for name in ("source", "target", "links") for part in (f"--{name}", folder / name)]


def random_pairs(seed, count, longest=7, words=("a", "b", "ab", "a!", "é", "|", "~")):
    """Sentence pairs with unlinked words, many-to-many links and crossings."""
    chance = random.Random(seed)
    pairs = []
    for _ in range(count):
        source, target = (chance.choices(words, k=chance.randint(1, longest)) for _ in range(2))
        stray = chance.choice([0, 1, 2, longest])
        links = set()
        for _ in range(chance.randint(0, max(len(source), len(target)) + 1)):
            i = chance.randrange(len(source))
            links.add(
                (
                    i,
                    min(
                        len(target) - 1,
                        max(0, i * len(target) // len(source) + chance.randint(-stray, stray)),
                    ),
                )
            )
        pairs.append((source, target, sorted(links)))
    return pairs


def bulky_pairs(count):
    """Chunks and runs are measured in bytes, so with long words few pairs make many of them."""
    return random_pairs(1, count, longest=12, words=[f"a-rather-long-word-{n}" for n in range(300)])


def shuffled_pairs(seed, count):
    """Rich in jumps: words in any order, with a few links lost and a few added."""
    chance = random.Random(seed)
    pairs = []
    for _ in range(count):
        length = chance.randint(3, 7)
        links = {link for link in enumerate(chance.sample(range(length), length)) if chance.random() < 0.85}
        links |= {(chance.randrange(length), chance.randrange(length)) for _ in range(chance.randint(0, 1))}
        pairs.append((chance.choices("abcdef", k=length), chance.choices("uvwxyz", k=length), sorted(links)))
    return pairs


def quiet_kenlm(path):
    config = kenlm.Config()
    config.show_progress, config.arpa_complain = False, kenlm.ARPALoadComplain.NONE
    return kenlm.Model(str(path), config)


def arpa_entries(lines):
    rows = (line.split("\t") for line in lines if "\t" in line)
    return {(row[1], column): float(row[column]) for row in rows for column in range(0, len(row), 2)}


def without_single_4grams(entries, sentences):
    """A 4-gram model's `arpa_entries`, once the 4-grams seen once have given their own share to the backoff weight."""
    padded = (["<s>", *words, "</s>"] for words in sentences)
    counts = Counter(" ".join(words[at : at + 4]) for words in padded for at in range(len(words) - 3))
    followers, pruned = defaultdict(list), dict(entries)
    for gram in counts:
        followers[gram.rpartition(" ")[0]].append(gram)
    for context, grams in followers.items():
        backoff = 10 ** entries[context, 2]
        shorter = {gram: 10 ** entries[gram.partition(" ")[2], 0] for gram in grams}
        own = {gram: 10 ** pruned.pop((gram, 0)) - backoff * shorter[gram] for gram in grams}
        backoff += sum(own[gram] for gram in grams if counts[gram] == 1)
        pruned[context, 2] = log10(backoff)
        pruned |= {(gram, 0): log10(own[gram] + backoff * shorter[gram]) for gram in grams if counts[gram] > 1}
    return pruned


def zipf_text(seed, lines):
    chance = random.Random(seed)
    words = [f"w{n}" for n in range(400)]
    return [
        chance.choices(words, [1 / (n + 1) ** 1.3 for n in range(400)], k=chance.randint(0, 9)) for _ in range(lines)
    ]


def conllu(heads, tags=None, relations=None, words=None, features=None):
    """Heads count from 0, and a root's is -1."""
    rows = (
        f"{at + 1}\t{words[at] if words else f'w{at}'}\t_\t{tags[at] if tags else 'X'}\t_\t"
        f"{features[at] if features else '_'}\t{head + 1}\t{relations[at] if relations else 'dep'}\t_\t_\n"
        for at, head in enumerate(heads)
    )
    return "".join(rows) + "\n"


def real_corpus(shared, name, part="train"):
    source, target = name.split("-")[:2]
    folder = shared / "corpora" / name
    return rt.AlignedCorpus(
        source=folder / f"{part}.{source}", target=folder / f"{part}.{target}", links=folder / f"{part}.links"
    )


def automaton_of(pieces):
    return Automaton(*MappedFile.holding("model", [pieces]).arrays(ROW_BYTES))


def inflected_pairs(count):
    """Synthetic pairs. Each source word is a stem and an ending, and each of those is a word of the target."""
    chance = random.Random(1)
    stems = sorted({"".join(chance.choice("ptkmns") + chance.choice("aiu") for _ in range(3)) for _ in range(120)})
    endings = ["le", "do", "ger", "rov", "ez", "yo", "xe", "wel", "bo", "ce", "fo", "he", "jo", "ve", "zo", "qe"]
    sentences = ([(chance.choice(stems), chance.choice(endings)) for _ in range(3)] for _ in range(count))
    return [
        (" ".join(map("".join, words)), " ".join(f"{stem[::-1]} {ending[::-1]}" for stem, ending in words))
        for words in sentences
    ]
