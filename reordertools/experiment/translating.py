"""Each variant as a whole system, and the steps in which it translates the dev and test sets."""

from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from itertools import product
from typing import NamedTuple

from reordertools.experiment.decoder import DecoderSteps
from reordertools.experiment.recipe import NUMBERS
from reordertools.experiment.settings import Settings
from reordertools.experiment.stage import SIDES, Corpus
from reordertools.experiment.subwords import subwords_file
from reordertools.experiment.variants import Variant
from reordertools.files.blocks import Block, LineReader, read_blocks, read_lines
from reordertools.files.output import open_outputs
from reordertools.formats.decoded import Decoder
from reordertools.parsing.stanza_models import model_files
from reordertools.runtime.workers import Workers
from reordertools.system.finishing import free_signs_in, has_reversible_target
from reordertools.system.folder import Description, Parts
from reordertools.system.markup import is_xml_text
from reordertools.system.pipeline import Batch, Pipeline
from reordertools.workfolder.steps import Input, Output, Step, UserInput


class System(NamedTuple):
    """A variant without its decoder. It is scored from this, and kept from this."""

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
            step = Step(translate, {"SYSTEM": system.planned}, list(map(UserInput, parser)), revision=3)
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
            for tokens, translations in workers.map(pipeline, batches):
                for out, lines in zip(outs, (tokens, [one.text for one in translations]), strict=False):
                    out.write(Block.of(lines).data)
