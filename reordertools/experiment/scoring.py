"""The last steps: ordinary text from the decoder's tokens, and the table with its verdict."""

from collections.abc import Iterator
from functools import partial
from itertools import product

from reordertools import defaults
from reordertools.errors import counted
from reordertools.experiment.recipe import truecaser_of
from reordertools.experiment.settings import Settings, Variant
from reordertools.experiment.stage import Corpus
from reordertools.experiment.steps import TOOL, Step, setting
from reordertools.formats.blocks import count_lines
from reordertools.formats.output import open_outputs
from reordertools.pictures.report import report_html
from reordertools.pictures.scores import as_text, verdict
from reordertools.tools.compare import read_and_compare

_SAMPLE_NOTE = (
    "The sample is synthetic, and only shows the steps. Real corpora differ: on them, limited and collins have lost "
    "to the baseline."
)


def reference(settings: Settings, corpus: Corpus, part: str) -> str:
    if corpus.is_raw:
        return f"given/raw/{part}.tgt"
    return f"moses/{part}.tgt" if settings.moses else f"given/{part}.tgt"


def translations(settings: Settings, corpus: Corpus, variant: Variant, part: str) -> list[str]:
    """What is scored, for each tuning."""
    ending = "txt" if corpus.is_raw else "out"
    return [f"{settings.decoder}/{variant.name}/{part}.{run}.{ending}" for run in range(1, settings.tunings + 1)]


def scores_name(settings: Settings) -> str:
    return f"{settings.decoder}/scores.txt"


def report_name(settings: Settings) -> str:
    return f"{settings.decoder}/report.html"


def scoring_steps(settings: Settings, corpus: Corpus, variants: list[Variant]) -> Iterator[Step]:
    if corpus.is_raw:
        truecaser = truecaser_of(corpus, "tgt")
        undo = f"{TOOL} tokenize --undo --lang {corpus.languages['tgt']} -j 1"
        undo += f' --truecaser "$W/{truecaser}"' if truecaser else ""
        for variant, part in product(variants, ("dev", "test")):
            for text in translations(settings, corpus, variant, part):
                tokens = text.removesuffix("txt") + "out"
                yield Step(text, [tokens], f'{undo} "$W/{tokens}" -o "$OUT"')
    outputs = [file for variant in variants for file in translations(settings, corpus, variant, "test")]
    orders = [f"{variant.source}/test.order" for variant in variants]
    needs = [*outputs, *orders, reference(settings, corpus, "test"), *setting("VARIANTS", "TUNINGS", "TOKENIZE")]
    action = partial(_write_scores, settings, corpus, variants, outputs, orders)
    yield Step(scores_name(settings), needs, action, [report_name(settings)])


def _write_scores(
    settings: Settings, corpus: Corpus, variants: list[Variant], outputs: list[str], orders: list[str]
) -> None:
    path = settings.path
    compared = read_and_compare(
        systems=list(map(path, outputs)),
        references=[path(reference(settings, corpus, "test"))],
        names=[variant.name for variant in variants],
        runs=settings.tunings,
        tokenize=settings.tokenize or "none",
        resamples=defaults.RESAMPLES,
        source=path("given/test.src"),
        orders=list(map(path, orders)),
        encoding="utf-8",
    )
    opening = [verdict(compared.comparison), _description(settings, corpus), *[_SAMPLE_NOTE] * settings.is_sample]
    with open_outputs(path(scores_name(settings)), path(report_name(settings))) as (table, report):
        table.write("\n".join([*opening, "", as_text(compared.comparison), ""]).encode(errors="replace"))
        report.write(report_html(compared, opening).encode(errors="replace"))


def _description(settings: Settings, corpus: Corpus) -> str:
    def size(part: str) -> int:
        return count_lines(settings.path(f"given/{part}.src"))

    name = "the sample" if settings.is_sample else settings.corpus
    scored = "ordinary text, against the reference as it came" if corpus.is_raw else "the corpus's own tokens"
    return (
        f"Corpus: {name}, {settings.src} to {settings.tgt}; {counted(size('train'), 'pair')} for training, "
        f"{size('dev'):,} for tuning and {size('test'):,} for this test. Scores are on {scored}."
    )
