"""Labels and tags carried onto translations, against those that people placed; and the time, against aligning"""

import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean

import reordertools as rt
from benchmarks.measure import SHARED, fastest, heading, ratio, row
from reordertools.base.formats.spans.files import Labelled, form_of, open_spans
from reordertools.base.formats.spans.labels import LabelledSpan
from reordertools.base.io.blocks import read_blocks
from reordertools.base.options import RECOMMENDED_ENCODER
from reordertools.text.tokenizer import at_spaces

# Each has the target's language, the two files, and those of any further pairs to learn from.
LABELS = {
    **{f"xSID {name}": (name, "spans/xsid.en.conll.gz", f"spans/xsid.{name}.conll.gz") for name in ("de", "tr", "zh")},
    "Universal NER de": ("de", "spans/uner.en.iob2.gz", "spans/uner.de.iob2.gz"),
}
TAGS = {
    **{
        f"glossary {name}": (
            name,
            *(f"markup/{part}.{side}.gz" for part in ("glossary", "eurlex") for side in ("en", name)),
        )
        for name in ("de", "hu")
    },
    "help de": ("de", "markup/help-de.en.gz", "markup/help-de.de.gz"),
}
OTHER_TAGS = {"help ja": ("ja", "markup/help-ja.en.gz", "markup/help-ja.ja.gz")}
BANDS = (0, 0.5, 0.8, 0.95)
COPIES = 25


def sentences(path: Path | str) -> list[Labelled]:
    form = form_of(lines := open_spans(path, "utf-8"))
    return [sentence for block in read_blocks(form.reader(lines)) for sentence in form.labelled(block)]


def write_text(path: str, labelled: list[Labelled]) -> None:
    Path(path).write_text("".join(f"{sentence.text}\n" for sentence in labelled))


def by_the_baseline(sides: list[list[Labelled]], language: str | None) -> Iterator[list[LabelledSpan]]:
    """A span runs from its first to its last linked word. Without a language, the text is in tokens."""
    cutters = [rt.Tokenizer(name).tokenize if language else at_spaces for name in ("en", language)]
    pairs = list(zip(*([cut(one.text) for one in side] for cut, side in zip(cutters, sides, strict=True)), strict=True))
    for (source, target), links, sentence in zip(
        pairs, rt.Aligner.train(pairs).align_batch(pairs), sides[0], strict=True
    ):
        found = []
        for start, end, label in sentence.spans:
            if words := [target[j] for i, j, _ in links if source[i].start < end and start < source[i].end]:
                found.append(LabelledSpan(words[0].start, words[-1].end, label))
        yield found


def score(found: list[list[LabelledSpan]], gold: list[Labelled], is_f1: bool) -> float:
    """F1 for labels. For tags, the share of the gold pairs that were found."""
    right = sum((Counter(ours) & Counter(theirs.spans)).total() for ours, theirs in zip(found, gold, strict=True))
    wanted = sum(len(sentence.spans) for sentence in gold)
    return 200 * right / (wanted + sum(map(len, found))) if is_f1 else 100 * right / wanted


def scores(
    language: str, files: list[Path], has_labels: bool, encoder: str | None, bands: Counter[tuple[float, bool]]
) -> list[float]:
    source, gold, *further = map(sentences, files)
    write_text("target", gold)
    target = files[1] if has_labels else "target"
    rt.project(files[0], target, "out", src="en", tgt=language, corpus=files[2:], scores="scores", encoder=encoder)
    ours, half = [sentence.spans for sentence in sentences("out")], len(gold) // 2
    for spans, theirs, line in list(zip(ours, gold, Path("scores").read_text().split("\n"), strict=False))[half:]:
        if spans:
            least = min(map(float, line.split()))
            bands[max(band for band in BANDS if band <= least), sorted(spans) == sorted(theirs.spans)] += 1
    sides = [own + more for own, more in zip((source, gold), further or [[], []], strict=True)]
    plain = list(by_the_baseline(sides, None if has_labels else language))[: len(gold)]
    parts = (slice(half), slice(half, None), slice(None))
    return [score(found[part], gold[part], has_labels) for part in parts for found in (plain, ours)]


def quality(encoder: str | None) -> None:
    bands: Counter[tuple[float, bool]] = Counter()
    heading("set", "first half: baseline", "ours", "second half: baseline", "ours", "whole: baseline", "ours")
    for sets in (LABELS, TAGS, OTHER_TAGS):
        rows = []
        for name, (language, *files) in sets.items():
            counted = Counter() if sets is OTHER_TAGS else bands
            rows.append(scores(language, [SHARED / file for file in files], sets is LABELS, encoder, counted))
            row(name, *(f"{figure:.1f}" for figure in rows[-1]))
        if len(rows) > 1:
            row("mean", *(f"{fmean(column):.1f}" for column in zip(*rows, strict=True)))
    heading("a sentence's least confidence, from", "sentences in the second halves", "with all spans right")
    for band in BANDS:
        total = bands[band, True] + bands[band, False]
        row(str(band), total, f"{100 * bands[band, True] / max(total, 1):.0f}")


def speed() -> None:
    heading("with a model, one job", "pairs", "aligning, CPU s", "projecting", "ratio")
    for name, (language, *files) in (LABELS | TAGS).items():
        if language != "de" or len(files) > 2:
            continue
        languages = f"--src en --tgt {language}"
        aligning = f"reorder-align -j 1 --source source --target target {languages * (name in TAGS)} -o links"
        for copies in (1, COPIES):
            for path, file in zip(("source", "target"), files, strict=True):
                write_text(path, sentences(SHARED / file) * copies)
            Path("labelled.gz").write_bytes((SHARED / files[0]).read_bytes() * copies)
            if copies == 1:
                fastest(f"{aligning} --save-model model", times=1)
            projecting = f"reorder-project -j 1 --source labelled.gz --target target {languages} -o out"
            theirs, ours = (fastest(f"{script} --model model").cpu for script in (aligning, projecting))
            row(name, f"{Path('target').read_text().count(chr(10)):,}", theirs, ours, ratio(ours, theirs))


def main() -> None:
    warnings.simplefilter("ignore", rt.ReorderWarning)
    quality(None)
    speed()
    print(f"\nWith {RECOMMENDED_ENCODER}:")
    quality(RECOMMENDED_ENCODER)
