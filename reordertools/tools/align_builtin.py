"""`reorder-align` with the built-in aligner: whether it learns, and whether it must keep each pair's text."""

import os
from collections.abc import Iterable, Sequence
from contextlib import ExitStack
from typing import TYPE_CHECKING, BinaryIO, NamedTuple

from reordertools import defaults
from reordertools.alignment.agreement.aligning import Job, Training, align_with, require_learned, train_and_align
from reordertools.alignment.agreement.language_check import LanguageCheck, language_codes
from reordertools.alignment.agreement.model import Counts
from reordertools.alignment.agreement.model_file import aligner_bytes, load_aligner
from reordertools.corpora.pairs import PairReader
from reordertools.errors import warn
from reordertools.files.blocks import Reader
from reordertools.files.output import Output, open_outputs
from reordertools.files.spool import Spool
from reordertools.files.streams import File, StrPath, name_of
from reordertools.files.temporary import alone_with, scratch_folder
from reordertools.runtime.workers import Workers
from reordertools.storage.archives import require_archive_name
from reordertools.text.rawness import warn_if_raw

if TYPE_CHECKING:
    from reordertools.encoder.encoding import Encoder


class BuiltIn(NamedTuple):
    heuristic: str | None
    format: str
    languages: tuple[str, str] | None  # if raw text is to be tokenised
    others: Sequence[Reader]  # the two sides' subwords, and then any given links
    encoder: "Encoder | None"
    memory: int
    temp_dir: StrPath | None
    workers: Workers
    checks_languages: bool = True  # of the text, against those of a saved model

    def run(
        self, reader: PairReader, model: StrPath | BinaryIO | None, outputs: list[File], save_model: File | None
    ) -> None:
        """The `outputs` are for the links, and perhaps for the scores."""
        if save_model is not None:
            require_archive_name(save_model, "aligner.model")
        warn_if_raw([] if self.languages else reader.readers)
        with ExitStack() as stack:
            if isinstance(save_model, str | os.PathLike):  # before loading, since the model may be that very file
                stack.enter_context(alone_with(os.fspath(save_model), warn))
            counts = None if model is None else self._loaded(model, reader)
            languages = language_codes(self.languages) or (counts.languages if counts else None)
            outs = stack.enter_context(open_outputs(*outputs, *([] if save_model is None else [save_model])))
            training = None
            if not counts or save_model is not None:
                folder = stack.enter_context(scratch_folder(self.temp_dir))
                training = Training(counts, self.encoder, self.memory, folder, self.workers)
            keeps_text = self.languages or self.others or self.format != defaults.ALIGN_FORMAT
            counts = (self._with_text if keeps_text else self._links_alone)(
                reader, counts, outs[: len(outputs)], training
            )
            if counts and save_model is not None:
                require_learned(counts, reader.name)
                outs[-1].write(aligner_bytes(counts._replace(languages=languages)))

    def _loaded(self, model: StrPath | BinaryIO, reader: PairReader) -> Counts:
        counts = load_aligner(model)
        if self.checks_languages:
            check = LanguageCheck(counts, name_of(model))
            check.require_languages(self.languages)
            check.require_vocabulary(reader.first_pairs())
        if reader.layout.factor is None:
            reader.layout = reader.layout._replace(factor=counts.factor)
        return counts

    def _links_alone(
        self, reader: PairReader, counts: Counts | None, outs: list[Output], training: Training | None
    ) -> Counts | None:
        if training:
            return train_and_align(training, reader, outs, self.heuristic)
        assert counts
        align_with(counts, reader, outs, self.heuristic, self.workers)
        return counts

    def _with_text(
        self, reader: PairReader, counts: Counts | None, outs: list[Output], training: Training | None
    ) -> Counts | None:
        from reordertools.tools.align_text import Chunk, align_chunks, given_links_between_subwords, read_chunks

        factor, workers = reader.layout.factor, self.workers
        chunks: Iterable[Chunk] = read_chunks(reader, self.others, self.languages, workers)
        if len(self.others) > 2:
            for lines in workers.map(given_links_between_subwords, chunks):
                outs[0].write(lines)
            return None
        batches = None
        if training:
            chunks = Spool.of(chunks, training.folder, "texts")
            counts, batches = training.run((chunk.sentences(factor) for chunk in chunks), factor)
        assert counts
        job = Job.of(counts, self.heuristic, len(outs) > 1)
        align_chunks(chunks, batches, reader.name, job, counts._replace(factor=factor), self.format, outs, workers)
        return counts
