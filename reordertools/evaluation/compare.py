"""`reorder-compare`, and its report: an HTML page with the scores, the differences by length, and example sentences."""

from collections.abc import Sequence
from statistics import fmean
from typing import NamedTuple
from xml.etree.ElementTree import Element

from sacrebleu.metrics import CHRF

from reordertools.base import options
from reordertools.base.declarations import checked
from reordertools.base.errors import InputError, OptionError, counted, warn
from reordertools.base.formats._orders import parse_orders
from reordertools.base.formats._text import parse_text
from reordertools.base.formats.pasted import count_references, split_references
from reordertools.base.io.blocks import Block, LineReader, read_together
from reordertools.base.io.output import FilesByKind, Several, refuse_overwrites, write_file
from reordertools.base.io.streams import File, name_of
from reordertools.text.scripts import is_unsegmented, language_by_script
from . import summary
from .comparison import Comparison, Text, compare, new_bleu, without_weak_claims
from .pictures.drawing import BLUE, FAINT, GREEN, INK, ORANGE, Drawing, Page, add, add_figure, is_right_to_left
from .pictures.tree import crossing_lines, in_step

_BY_SPACES = ("13a", "intl", "none")  # the tokenisers that cut no words apart
_EXAMPLES = 3
_LONGEST_DRAWN = 300
_COLOURS = (BLUE, ORANGE, GREEN, "#7b4ea3", "#a8861a", "#5b6372")
_BANDS = 5


class Experiment(NamedTuple):
    comparison: Comparison
    runs: Sequence[Sequence[Text]]  # for each system
    references: Sequence[Text]
    tokenize: str
    source: Text | None
    orders: Sequence[Sequence[Sequence[int]]]  # for each system, or empty


@checked(options.COMPARE)
def compare_translations(
    systems: Sequence[File],
    references: Sequence[File],
    *,
    names: Sequence[str] = (),
    runs: int = options.RUNS.default,
    tokenize: str = options.SCORING_TOKENIZER.default,
    resamples: int = options.RESAMPLES.default,
    html: File | None = None,
    source: File | None = None,
    orders: Sequence[File] = (),
    encoding: str = options.ENCODING.default,
) -> Comparison:
    """Score translations against references, and test each system against the first.

    Every `runs` files in a row are runs of one system. `html` names a report to write, which shows the
    `source` text and each system's `orders` of it if they are given.
    """
    if not systems or not references:
        raise OptionError("give a list of translations and a list of references")
    count, left_over = divmod(len(systems), runs)
    if left_over:
        raise OptionError(f"{counted(len(systems), 'file')} cannot be systems of {runs} runs each")
    for flag, given in (("--name", names), ("--order", orders)):
        if given and len(given) != count:
            raise OptionError(f"give one {flag} for each of the {count} systems, or none")
    if orders and source is None:
        raise OptionError("--order needs --source")
    refuse_overwrites(compared_files(systems, references, source, orders), {"report": html})
    orders = () if html is None else orders  # only the report shows them
    compared = read_and_compare(systems, references, names, runs, tokenize, resamples, source, orders, encoding)
    if tokenize in _BY_SPACES:
        _warn_if_unsegmented(name_of(references[0]), compared.references[0])
    if html is not None:
        write_file(html, report_html(compared._replace(comparison=without_weak_claims(compared.comparison))).encode())
    return compared.comparison


def _warn_if_unsegmented(name: str, reference: Text) -> None:
    if is_unsegmented(reference):
        advice = {"zh": "zh", "ja": "ja-mecab"}.get(language_by_script(reference) or "", "char")
        warn(f"{name} has no spaces between its words, so all scores but chrF mean little; add --tokenize {advice}")


def read_and_compare(
    systems: Sequence[File],
    references: Sequence[File],
    names: Sequence[str],
    runs: int,
    tokenize: str,
    resamples: int,
    source: File | None,
    orders: Sequence[File],
    encoding: str,
) -> Experiment:
    files = [*systems, *([] if source is None else [source]), *orders]
    wanted, wholes = _read_whole(references, files, encoding)
    texts = map(_text_of, wholes)
    outputs = [[next(texts) for _ in range(runs)] for _ in systems[::runs]]
    names = names or [name_of(file) for file in systems[::runs]]
    comparison = compare(list(zip(names, outputs, strict=True)), wanted, tokenize, resamples)
    parsed = [parse_orders(whole) for whole in wholes[len(wholes) - len(orders) :]]
    for system in parsed:
        system.apply(parse_text(wholes[-len(orders) - 1]))  # refuses orders of another text
    return Experiment(comparison, outputs, wanted, tokenize, next(texts, None), [list(one) for one in parsed])


def scores_of(systems: Sequence[File], reference: File, metric: str, tokenize: str) -> list[float]:
    wanted, wholes = _read_whole([reference], systems, options.ENCODING.default)
    scorer = new_bleu(tokenize) if metric == "bleu" else CHRF()
    return [scorer.corpus_score(_text_of(whole), wanted).score for whole in wholes]


def _read_whole(references: Sequence[File], others: Sequence[File], encoding: str) -> tuple[list[Text], list[Block]]:
    """The text of each reference, of which a file may hold several, and a block for each of the other files."""
    chunks = list(read_together([LineReader(file, encoding) for file in (*references, *others)]))
    if not chunks:
        raise InputError(name_of(references[0]), 1, "the file is empty; there is nothing to compare")
    wholes = [
        Block(parts[0].name, range(1, parts[-1].numbers[-1] + 1), b"".join(part.data for part in parts))
        for parts in zip(*chunks, strict=True)
    ]
    columns = (split_references(whole, count_references([whole])) for whole in wholes[: len(references)])
    return [_text_of(column) for several in columns for column in several], wholes[len(references) :]


def _text_of(whole: Block) -> Text:
    return whole._replace(data=parse_text(whole).to_bytes()).lines()


def compared_files(
    systems: Sequence[File], references: Sequence[File], source: File | None, orders: Sequence[File]
) -> FilesByKind:
    texts = {"translation": Several(systems), "reference": Several(references), "source text": source}
    return texts | {"orders": Several(orders)}


def report_html(experiment: Experiment, opening: Sequence[str] = (), metric: str = "bleu") -> str:
    comparison = experiment.comparison
    page = Page("Before and after reordering")
    for paragraph in opening:
        add(page.body, "p", paragraph)
    add(page.body, "h2", f"Scores on {comparison.sentences:,} sentences")
    for rows in (summary.main_rows(comparison, metric), summary.precision_rows(comparison)):
        table = add(add(page.body, "div", class_="wide"), "table")
        for number, row in enumerate(rows):
            cells = add(table, "tr")
            for cell in row:
                add(cells, "td" if number else "th", cell)
    for note in summary.notes(comparison, metric):
        add(page.body, "p", note, class_="note")
    if len(comparison.systems) > 1:
        side = "reference" if experiment.source is None else "source"
        add(page.body, "h2", f"Difference in BLEU from {comparison.systems[0].name}, by {side} length")
        add_figure(page.body, _length_chart(experiment))
        typical = [runs[system.median_run] for runs, system in zip(experiment.runs, comparison.systems, strict=True)]
        before = sentence_bleu(typical[0], experiment.references, experiment.tokenize)
        for system in range(1, len(typical)):
            after = sentence_bleu(typical[system], experiment.references, experiment.tokenize)
            changes = [new - old for old, new in zip(before, after, strict=True)]
            _add_examples(page.body, experiment, system, typical, changes)
    return page.html()


def _words(line: str) -> list[str]:
    return [word for word in line.split(" ") if word]


def _length_chart(experiment: Experiment) -> Drawing:
    bands: list[Band] = length_bands([len(_words(line)) for line in experiment.source or experiment.references[0]])
    first, *others = (bleu_by_band(runs, experiment.references, bands, experiment.tokenize) for runs in experiment.runs)
    differences = [[score - base for score, base in zip(system, first, strict=True)] for system in others]
    highest, lowest = max(0, *map(max, differences)), min(0, *map(min, differences))
    scale = 160 / max(highest - lowest, 1)
    legend = 20 * len(others) + 8
    axis, bottom = legend + 18 + highest * scale, legend + 18 + (highest - lowest) * scale + 34
    bar, step = 38, 38 * len(others) + 84
    chart = Drawing("Difference in BLEU by sentence length")
    for number, system in enumerate(differences):
        colour = _COLOURS[number % len(_COLOURS)]
        chart.box(12, 20 * number + 4, 12, 12, colour)
        chart.text(30, 20 * number + 15, experiment.comparison.systems[number + 1].name, "start", font_size=13)
        for place, value in enumerate(system):
            x, y = 54 + step * place + bar * number, axis - value * scale
            chart.box(x + 2, min(y, axis), bar - 4, abs(value) * scale, colour)
            chart.text(x + bar / 2, y - 4 if value >= 0 else y + 13, f"{value:+.1f}", font_size=11)
    chart.path("M12 {}h{}", axis, step * len(bands), stroke=INK)
    for place, band in enumerate(bands):
        lengths = f"{band.shortest}–{band.longest}" if band.longest > band.shortest else band.shortest
        centre = 12 + step * (place + 0.5)
        chart.text(centre, bottom, f"{lengths} words", font_size=13)
        chart.text(centre, bottom + 16, counted(len(band.lines), "sentence"), font_size=11, fill=FAINT)
    chart.reach(12 + step * len(bands), bottom)
    return chart


def _add_examples(
    body: Element, experiment: Experiment, system: int, typical: list[Text], changes: list[float]
) -> None:
    names = [experiment.comparison.systems[number].name for number in (0, system)]
    gained, lost = sum(change > 0 for change in changes), sum(change < 0 for change in changes)
    add(body, "h2", f"{names[1]}: {counted(gained, 'sentence')} gained, {lost} lost")
    for sign, verb in ((1, "gained"), (-1, "lost")):
        ranked = sorted((-sign * change, line) for line, change in enumerate(changes) if sign * change > 0)
        for _, line in ranked[:_EXAMPLES]:
            article = add(body, "article", class_=verb)
            add(article, "h3", f"Line {line + 1} {verb} {abs(changes[line]):.1f} sentence BLEU")
            texts = [("source", experiment.source)] if experiment.source else []
            texts += [*zip(names, (typical[0], typical[system]), strict=True), ("reference", experiment.references[0])]
            listing = add(article, "dl")
            for name, text in texts:
                add(listing, "dt", name)
                add(listing, "dd", text[line], dir="rtl" if is_right_to_left([text[line]]) else "ltr")
            order = experiment.orders[system][line] if experiment.orders else []
            if experiment.source and list(order) != sorted(order):
                upper = _words(experiment.source[line])
                lower, pairs = [upper[old] for old in order], [(old, new) for new, old in enumerate(order)]
                caption = "The source, as given and as reordered:"
            else:
                upper, lower = _words(typical[0][line]), _words(typical[system][line])
                pairs, caption = _matching(upper, lower), f"The translation, by {names[0]} and by {names[1]}:"
            if max(len(upper), len(lower)) <= _LONGEST_DRAWN:
                add(article, "p", caption, class_="note")
                add_figure(article, crossing_lines(caption, upper, lower, pairs))


def _matching(upper: list[str], lower: list[str]) -> list[tuple[int, int]]:
    """Equal words paired: first those that stay in step, then the rest from left to right."""
    pairs = in_step(upper[:_LONGEST_DRAWN], lower[:_LONGEST_DRAWN])
    free = sorted(set(range(len(lower[:_LONGEST_DRAWN]))) - set(pairs.values()))
    for old, word in enumerate(upper[:_LONGEST_DRAWN]):
        new = next((new for new in free if lower[new] == word), None)
        if old not in pairs and new is not None:
            pairs[old] = new
            free.remove(new)
    return sorted(pairs.items())


class Band(NamedTuple):
    shortest: int
    longest: int
    lines: list[int]


def length_bands(lengths: Sequence[int]) -> list[Band]:
    """Up to five ranges of length, with about as many sentences in each."""
    ordered = sorted(lengths)
    bands, shortest = [], ordered[0]
    for longest in sorted({ordered[(len(ordered) * band - 1) // _BANDS] for band in range(1, _BANDS + 1)}):
        bands.append(Band(shortest, longest, [at for at, size in enumerate(lengths) if shortest <= size <= longest]))
        shortest = longest + 1
    return bands


def bleu_by_band(runs: Sequence[Text], references: Sequence[Text], bands: Sequence[Band], tokenize: str) -> list[float]:
    """The mean over the runs."""
    bleu = new_bleu(tokenize)
    means = []
    for band in bands:
        chosen = [[text[line] for line in band.lines] for text in references]
        means.append(fmean(bleu.corpus_score([run[line] for line in band.lines], chosen).score for run in runs))
    return means


def sentence_bleu(text: Text, references: Sequence[Text], tokenize: str) -> list[float]:
    bleu = new_bleu(tokenize, effective_order=True)
    return [bleu.sentence_score(line, choices).score for line, *choices in zip(text, *references, strict=True)]
