"""Translating the dev and test sets with each variant as a whole system, and the table of their scores."""

import os
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import closing
from functools import partial
from itertools import product
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

from reordertools.base import options
from reordertools.base.errors import counted
from reordertools.base.io.blocks import Block, LineReader, count_lines, read_blocks, read_lines
from reordertools.base.io.output import open_outputs
from reordertools.base.runtime.workers import Workers
from reordertools.evaluation.compare import Experiment, read_and_compare, report_html, scores_of
from reordertools.evaluation.comparison import without_weak_claims
from reordertools.evaluation.summary import as_text, summary, verdict
from reordertools.reorder.source.parsing.stanza_models import model_files
from reordertools.translation.interfaces import Decoder
from reordertools.translation.translator import folder
from reordertools.translation.translator.finishing import free_signs_in, has_reversible_target
from reordertools.translation.translator.folder import Description, Parts
from reordertools.translation.translator.pipeline import Batch, Pipeline
from reordertools.translation.translator.syntax.markup import is_xml_text
from .options import SIDE_NAMES
from .recipe import NUMBERS
from .runner.steps import Input, Output, Step, UserInput
from .settings import PARTS, Settings
from .stage import SIDES, Corpus
from .subwords import subwords_file
from .variants import DecoderSteps, Variant

SYSTEM = f"system/{folder.DESCRIPTION}"
_SAMPLE_NOTE = "The sample is synthetic; real corpora score lower, and gain less."


class System(NamedTuple):
    """A variant without its decoder. Both scoring and saving use this, so they cannot differ."""

    planned: Description
    parts: Parts
    target_text: str  # that it is trained on
    raw_target_text: str = ""

    @classmethod
    def of(cls, settings: Settings, corpus: Corpus, variant: Variant) -> "System":
        truecasers = {side: Input(file) for side in SIDES if (file := corpus.truecaser(side))}
        planned = Description(
            variant=variant.name,
            dev_bleu=0,
            languages=corpus.languages,
            is_raw=corpus.is_raw,
            truecased=list(truecasers),
            preordering=variant.source.preordering,
            moses=None,
            moses_flags=[],
            pieces=settings.cut_sides,
        )
        subwords = {side: subwords_file(side) for side in settings.cut_sides}
        parts = Parts(truecasers, subwords, variant.source.model_file, settings.stanza_dir, numbers=Input(NUMBERS))
        return cls(planned, parts, Input("given/train.tgt"), Input("given/raw/train.tgt") if corpus.is_raw else "")

    def with_training(self, final: Callable[[str], str]) -> "System":
        """The system with the `final` versions of the files that come from its training text."""
        numbers = self.parts.numbers and final(self.parts.numbers)
        return self._replace(parts=self.parts._replace(numbers=numbers), target_text=final(self.target_text))

    def described(self) -> Description:
        """The description, with what only the training text shows."""
        is_reversible = self.planned.is_raw and has_reversible_target(self.planned.languages["tgt"])
        return self.planned._replace(
            free_signs=free_signs_in(read_lines(self.target_text)) if is_reversible else None,
            is_xml=self.planned.is_raw and is_xml_text(read_lines(self.raw_target_text)),
        )

    def from_decoder_on(self) -> "System":
        """What is left to do for tokenised text that has been reordered and cut."""
        return System(self.planned._replace(preordering=None), Parts(numbers=self.parts.numbers), "")


def translation_file(decoder: DecoderSteps, variant: Variant, part: str, run: int, is_raw: bool) -> str:
    return f"{decoder.name}/{variant.name}/{part}.{run}.{'txt' if is_raw else 'out'}"


def translating_steps(settings: Settings, corpus: Corpus, decoder: DecoderSteps, variant: Variant) -> Iterator[Step]:
    """Raw text goes through the whole pipeline, which takes a line one sentence at a time.

    Tokenised text may come with trees that no parser would give, so it enters as its source's steps reordered it.
    """
    system = System.of(settings, corpus, variant)
    parser = model_files(settings.parse_lang, settings.stanza_dir) if variant.source.needs_trees else []
    for run, part in product(settings.runs, ("dev", "test")):
        tokens, text = (Output(translation_file(decoder, variant, part, run, is_raw)) for is_raw in (False, True))
        if corpus.is_raw:
            translate = partial(_translate, system, Input(f"given/raw/{part}.src"), [tokens, text], jobs=settings.jobs)
            step = Step(translate, {"SYSTEM": system.planned}, list(map(UserInput, parser)), revision=4)
            step = variant.source.applied_in(step, part)
        else:
            source = decoder.source_tokens(variant.source, part)
            step = Step(partial(_translate, system.from_decoder_on(), source, [tokens], jobs=settings.jobs))
        yield decoder.with_decoder(step, variant, run, is_new_text=corpus.is_raw)


def _translate(
    system: System, source: str, outputs: list[Output], jobs: int | None, open_decoder: Callable[[], Decoder]
) -> None:
    """`outputs` are for the tokens, and perhaps for the text."""
    with closing(open_decoder()) as decoder, open_outputs(*outputs) as outs:
        pipeline = Pipeline(system.described(), system.parts, decoder)
        with Workers(jobs if pipeline.can_fork else 1) as workers:
            batches = map(Batch.of, read_blocks(LineReader(source), size=pipeline.chunk_bytes))
            for tokens, translations, *_ in workers.map(pipeline, batches):
                for out, lines in zip(outs, (tokens, [one.text for one in translations]), strict=False):
                    out.write(Block.of(lines).data)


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
    title = _without_absolute_paths(f"Corpus: {corpora}, {settings.src} to {settings.tgt}", settings, corpus)
    notes = [_SAMPLE_NOTE] if settings.is_sample else []
    notes += (_without_absolute_paths(caution, settings, corpus) for caution in cautions)
    if corpus.held_out:
        sets = f"{' and '.join(corpus.held_out)} set{'s' if len(corpus.held_out) > 1 else ''}"
        notes.append(f"After scoring, the saved system was trained again on all pairs, including the {sets}.")
    if settings.cut_sides:
        sides = " and ".join(SIDE_NAMES[side] for side in settings.cut_sides)
        notes.append(f"Every variant has its rare {sides} words split into subwords.")
    scored = "ordinary text, against the reference as it came" if corpus.is_raw else "the corpus's own tokens"
    made = Output(table_file(decoder)), Output(f"{decoder.name}/report.html")
    names, caption = " ".join(results.test.translations), " ".join([title, *notes])
    chosen = {"VARIANTS": names, "TOKENIZE": settings.tokenize, "CAPTION": caption, "METRIC": settings.metric}
    return Step(partial(_score, results, *made, settings.metric, title, scored, notes), chosen, revision=2)


def _without_absolute_paths(text: str, settings: Settings, corpus: Corpus) -> str:
    """The report is for sharing, so of an input's absolute path it shows only the file and its folder."""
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
