"""The last step: the table of scores, with its verdict."""

import os
from collections.abc import Mapping, Sequence
from functools import partial
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from reordertools import options
from reordertools.errors import counted
from reordertools.evaluation.comparison import without_weak_claims
from reordertools.experiment.decoder import DecoderSteps
from reordertools.experiment.options import SIDE_NAMES
from reordertools.experiment.settings import PARTS, Settings
from reordertools.experiment.stage import Corpus
from reordertools.experiment.translating import translation_file
from reordertools.experiment.variants import Variant
from reordertools.files.blocks import count_lines
from reordertools.files.output import open_outputs
from reordertools.pictures.report import Experiment, report_html
from reordertools.pictures.scores import as_text
from reordertools.pictures.verdict import summary, verdict
from reordertools.system import folder
from reordertools.tools.compare import read_and_compare, scores_of
from reordertools.workfolder.steps import Input, Output, Step

SYSTEM = f"system/{folder.DESCRIPTION}"
_SAMPLE_NOTE = "The sample is synthetic; real corpora score lower, and gain less."


class Translated(NamedTuple):
    """The dev or test set's reference, and each variant's translations of it, one for each tuning."""

    reference: str
    translations: Mapping[str, Sequence[str]]
    tokenize: str

    @classmethod
    def of(
        cls, settings: Settings, corpus: Corpus, decoder: DecoderSteps, variants: Sequence[Variant], part: str
    ) -> "Translated":
        files = {
            one.name: [Input(translation_file(decoder, one, part, run, corpus.is_raw)) for run in settings.runs]
            for one in variants
        }
        reference = Input(f"given/raw/{part}.tgt") if corpus.is_raw else decoder.target_tokens(part)
        return cls(reference, files, settings.tokenize)

    def scores(self, variant: str, metric: str) -> list[float]:
        return scores_of(self.translations[variant], self.reference, metric, self.tokenize)


class Results(NamedTuple):
    """The files from which an experiment's outcome follows."""

    dev: Translated
    test: Translated
    sources: Mapping[str, str]  # by part
    orders: Sequence[str]  # of the test set, for each variant
    system: str  # the kept one's description

    @classmethod
    def of(cls, settings: Settings, corpus: Corpus, decoder: DecoderSteps, variants: Sequence[Variant]) -> "Results":
        dev, test = (Translated.of(settings, corpus, decoder, variants, part) for part in ("dev", "test"))
        orders = [Input(f"{variant.source.name}/test.order") for variant in variants]
        return cls(dev, test, {part: Input(f"given/{part}.src") for part in PARTS}, orders, Input(SYSTEM))

    def on_test(self) -> Experiment:
        reference, translations, tokenize = self.test
        files = [file for runs in translations.values() for file in runs]
        compared = read_and_compare(
            files, [reference], list(translations), len(files) // len(translations), tokenize,
            options.RESAMPLES.default, self.sources["test"], self.orders, "utf-8",
        )  # fmt: skip
        return compared._replace(comparison=without_weak_claims(compared.comparison))

    def on_dev(self, metric: str) -> dict[str, float]:
        return {name: fmean(self.dev.scores(name, metric)) for name in self.dev.translations}

    def kept(self) -> str:
        return folder.read_description(os.path.dirname(self.system)).variant


def table_file(decoder: DecoderSteps) -> str:
    return f"{decoder.name}/scores.txt"


def scoring_step(
    settings: Settings, corpus: Corpus, decoder: DecoderSteps, results: Results, cautions: Sequence[str]
) -> Step:
    """The step that scores the test set. Its result is the summary with which a run ends."""
    corpora = "the sample" if settings.is_sample else " and ".join(settings.corpus)
    title = _without_whole_paths(f"Corpus: {corpora}, {settings.src} to {settings.tgt}", settings, corpus)
    notes = [*[_SAMPLE_NOTE] * settings.is_sample, *(_without_whole_paths(one, settings, corpus) for one in cautions)]
    if corpus.held_out:
        sets = f"{' and '.join(corpus.held_out)} set{'s' * (len(corpus.held_out) > 1)}"
        notes.append(f"After scoring, the kept system was trained again on all pairs, including the {sets}.")
    if settings.cut_sides:
        sides = " and ".join(SIDE_NAMES[side] for side in settings.cut_sides)
        notes.append(f"Every variant has its rare {sides} words cut into pieces.")
    scored = "ordinary text, against the reference as it came" if corpus.is_raw else "the corpus's own tokens"
    made = Output(table_file(decoder)), Output(f"{decoder.name}/report.html")
    names, caption = " ".join(results.test.translations), " ".join([title, *notes])
    chosen = {"VARIANTS": names, "TOKENIZE": settings.tokenize, "CAPTION": caption, "METRIC": settings.metric}
    return Step(partial(_score, results, *made, settings.metric, title, scored, notes), chosen, revision=2)


def _without_whole_paths(text: str, settings: Settings, corpus: Corpus) -> str:
    """The report is for sharing, so of an input's whole path it shows only the file and its folder."""
    paths = [*settings.corpus, *settings.mono, *(path for part in corpus.parts.values() for path in part.paths)]
    for path in sorted(filter(os.path.isabs, paths), key=len, reverse=True):
        text = text.replace(path, os.path.join(*Path(path).parts[1:][-2:]))
    return text


def _score(results: Results, table: str, report: str, metric: str, title: str, scored: str, notes: list[str]) -> str:
    compared, on_dev = results.on_test(), results.on_dev(metric)
    sentences = verdict(compared.comparison, on_dev, results.kept(), metric)
    train, dev, test = map(count_lines, results.sources.values())
    sizes = f"{counted(train, 'pair')} for training, {dev:,} for tuning and {test:,} for this test"
    opening = [" ".join(sentences), f"{title}; {sizes}. Scores are on {scored}.", *notes]
    listed = ", ".join(f"{name} {value:.2f}" for name, value in on_dev.items())
    dev_line = f"{options.METRIC_NAMES[metric]} on the dev set: {listed}."
    with open_outputs(table, report) as (table_out, report_out):
        lines = [*opening, "", as_text(compared.comparison, metric), dev_line, ""]
        table_out.write("\n".join(lines).encode(errors="replace"))
        report_out.write(report_html(compared, [*opening, dev_line], metric).encode(errors="replace"))
    return summary(compared.comparison, on_dev, [*sentences, *notes], metric)
