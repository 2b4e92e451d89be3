"""Word ordering with a trigram model of de-en's English side, on its dev set (He and Liang's Tables 1 and 2)"""

import io
import random
import time
from statistics import fmean

import sacrebleu

import reordertools as rt
from benchmarks.measure import Corpus, heading, row

SHUFFLES = 5


def as_file(lines: list[list[str]]) -> io.BytesIO:
    return io.BytesIO("".join(" ".join(words) + "\n" for words in lines).encode())


def ordered(lines: list[list[str]], **options: object) -> tuple[list[list[str]], list[float], float]:
    """The lines, their scores, and the CPU time with loading."""
    output, start = io.BytesIO(), time.process_time()
    rt.order_words(as_file(lines), output, lm="lm.arpa", n_best=1, jobs=1, **options)
    seconds, rows = (
        time.process_time() - start,
        [line.split(" ||| ") for line in output.getvalue().decode().splitlines()],
    )
    return [cells[1].split() for cells in rows], [float(cells[3]) for cells in rows], seconds


def bleu(lines: list[list[str]], references: list[list[str]]) -> str:
    texts = [[" ".join(words) for words in text] for text in (lines, references)]
    return f"{sacrebleu.corpus_bleu(texts[0], texts[1:], tokenize='none', force=True).score:.1f}"


def main() -> None:
    rt.estimate_lm(Corpus.named("de-en").target, "lm.arpa", order=3)
    sentences = [line.split() for line in Corpus.named("de-en", "dev").target.read_text().splitlines()]
    short = [words for words in sentences if len(words) < 10]
    shuffles = [[chance.sample(words, len(words)) for words in short] for chance in map(random.Random, range(SHUFFLES))]
    methods = {f"Local-({k},{n})": {"method": "local", "k": k, "l": n} for k in range(1, 5) for n in range(1, k + 1)}
    methods |= {"exact": {"method": "exact"}, "beam": {}}
    methods |= {
        f"{name}, end symbol": methods[name] | {"end_symbol": True} for name in ("Local-(4,3)", "exact", "beam")
    }
    heading(
        f"{len(short)} sentences under 10 words",
        "Better, by shuffle",
        "mean",
        "%",
        "restored",
        "BLEU",
        "CPU s",
    )
    for name, options in methods.items():
        runs = [ordered(scrambled, **options) for scrambled in shuffles]
        scores = [
            rt.score_inversions(*map(as_file, (run[0], short, given)))
            for run, given in zip(runs, shuffles, strict=True)
        ]
        better = [score.better for score in scores]
        means = f"{fmean(better):.1f}", f"{100 * fmean(better) / len(short):.1f}"
        row(
            name,
            " ".join(map(str, better)),
            *means,
            scores[0].restored,
            bleu(runs[0][0], short),
            fmean(r[2] for r in runs),
        )

    medium = [words for words in sentences if len(words) <= 12]
    beam, exact = (ordered(medium, method=method)[1] for method in ("beam", "exact"))
    found = sum(ours > best - 1e-4 for ours, best in zip(beam, exact, strict=True))
    print(f"\nUp to 12 words, beam search finds the optimum for {found} of {len(medium)} sentences.")
    sixteen = next(words for words in sentences if len(set(words)) == len(words) == 16)
    print(f"Exact search on 16 distinct words takes {ordered([sixteen], method='exact')[2]:.1f} s.")
    long = [words for words in sentences if 20 <= len(words) <= 40]
    heading(f"{len(long)} sentences of 20 to 40 words", "mean log10 score", "BLEU", "CPU s")
    for name in ("Local-(4,3)", "beam"):
        lines, scores, seconds = min((ordered(long, **methods[name]) for _ in range(3)), key=lambda run: run[2])
        row(name, fmean(scores), bleu(lines, long), seconds)
