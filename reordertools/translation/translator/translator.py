"""`reordertools translate`."""

import json
import os
from collections.abc import Callable, Generator, Iterable
from contextlib import closing
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any, Self

from reordertools.base import options
from reordertools.base.declarations import checked
from reordertools.base.errors import InputError, OptionError, counted, warn
from reordertools.base.io.blocks import Block, LineReader, read_blocks
from reordertools.base.io.kinds import PO, corpus_form
from reordertools.base.io.output import Several, open_output, refuse_overwrites
from reordertools.base.io.streams import File, StrPath, as_sentences, is_lines, is_text_stream, require_one_stdin
from reordertools.base.runtime.progress import track
from reordertools.base.runtime.threads import MODEL_LOCK
from reordertools.base.runtime.workers import LoadedByEachWorker, Workers, job_count
from reordertools.text.corpora.records import Sides
from reordertools.text.rawness import first_raw
from reordertools.translation.interfaces import Translation
from reordertools.translation.ngram.search.decoding import CHUNK_BYTES
from .documents import messages_in, refuse_structured
from .folder import CORPUS, DESCRIPTION, find_corpus, read_description
from .overrides import Overrides, Pairs
from .pipeline import Answers, Batch, Pipeline

_MESSAGE_BYTES = 40  # on average, in a PO file


@dataclass(frozen=True)
class TranslateStats:
    """How many lines, or entries of a PO file, were `translated`.

    Of those, the `split` were translated in parts, to keep their syntax. The syntax of the `untranslated` could not be
    kept at all, so each such line was copied, and each such entry left empty. `is_po_file` says which were counted.
    """

    translated: int = 0
    split: int = 0
    untranslated: int = 0
    is_po_file: bool = False


class Translator:
    """The system that `reordertools experiment` saved, loaded once. It takes raw or tokenised text, as its corpus was.

    The `glossary` has terms with their translations, and `corrections` has whole sentences with theirs. Each is a
    mapping, a list of pairs, or a file of pairs. If `exact_matches`, a sentence of the corpus gets its own translation.
    That needs the work folder's `exact-matches.bin`, so a copy of the system that lacks the file gives a warning.
    If Moses is its decoder, it is looked for in `moses`, then in $MOSES, then in the folder that the experiment used.
    Moses then runs until `close()`, or the end of a `with` block.
    Threads may share the object, and then take turns. A forked process may use it too, and starts its own Moses.
    If it is pickled and sent to another process, that loads the system again.
    With a dask `scheduler`, its workers load the system at each call, so they must see it at the same path.
    """

    @checked(options.TRANSLATE)
    def __init__(
        self,
        model: StrPath,
        *,
        glossary: Pairs | None = None,
        corrections: Pairs | None = None,
        exact_matches: bool = True,
        moses: StrPath | None = None,
        jobs: int | None = None,
        scheduler: str | None = None,
    ) -> None:
        folder = os.path.abspath(model)
        if os.path.exists(os.path.join(folder, "system", DESCRIPTION)):  # the experiment's own folder
            folder = os.path.join(folder, "system")
        self._folder, self._jobs, self._scheduler = folder, job_count(jobs), scheduler
        self._described = read_description(folder)
        require_one_stdin(glossary, corrections)
        files = {"glossary": glossary, "corrections": corrections}
        self._files = {name: file for name, file in files.items() if isinstance(file, str | os.PathLike)}
        sides = Sides(self._described.languages["src"], self._described.languages["tgt"])
        overrides = Overrides.read(sides, glossary, corrections, exact_matches)
        self._corpus = find_corpus(folder, self._described)
        if exact_matches and self._described.has_corpus and not self._corpus:
            warn(f"{model} works without exact matches; to have them, copy {CORPUS} from its work folder into it")
        self._load = partial(Pipeline.open, folder, os.path.abspath(moses) if moses else None, overrides)
        self._start()

    def _start(self) -> None:
        self._pipeline = None if self._scheduler else self._load(self._jobs)
        self._process = os.getpid()

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_pipeline"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state)
        self._start()

    @checked(options.TRANSLATE)
    def translate(self, sentences: File) -> list[str]:
        """Return one translation for each sentence."""
        return [translation.text for translation in self._all(sentences, wants_links=False)]

    @checked(options.TRANSLATE)
    def translate_with_links(self, sentences: File) -> list[Translation]:
        """Return the same translations, each with its links, its unknown words and its score."""
        return self._all(sentences, wants_links=True)

    def _all(self, sentences: File, wants_links: bool) -> list[Translation]:
        lines = LineReader(as_sentences(sentences, "<sentences>"))
        translations: list[Translation] = []
        self._translate_lines(lines, not is_lines(sentences), wants_links, translations.extend)
        return translations

    @checked(options.TRANSLATE)
    def translate_file(
        self,
        input: File = "-",
        output: File = "-",
        *,
        format: str = options.TRANSLATION_FORMAT.default,
        encoding: str | None = None,
        line_buffered: bool = False,
    ) -> TranslateStats:
        """Translate a file line by line. If `line_buffered`, or at a terminal, answer each line at once.

        With the `format` `json`, each line has the fields of a `Translation`.
        A PO file is known by its content, and is written with its untranslated messages filled and marked as fuzzy.
        Other structured files, such as JSON or subtitles, are refused.
        """
        inputs = {"source text": input, "system": Several(Path(self._folder).rglob("*")), **self._files}
        refuse_overwrites(inputs | {"exact matches": self._corpus}, {"translation": output})
        # Only a PO file declares its encoding, and looking for that would wait for more than one line.
        encoding = encoding or (options.ENCODING.default if line_buffered else None)
        lines = LineReader(input, encoding, line_buffered=line_buffered)
        if corpus_form(lines.opening) == PO:
            if format != "text":
                raise OptionError("a PO file is written as a PO file; leave out --format")
            return self._fill_catalogue(lines, output)
        with open_output(output) as out:

            def write(translations: list[Translation]) -> None:
                out.write(Block.of(_as_json(one) if format == "json" else one.text for one in translations).data)

            return self._translate_lines(lines, True, format == "json", write)

    def _translate_lines(
        self, lines: LineReader, is_file: bool, wants_links: bool, write: Callable[[list[Translation]], None]
    ) -> TranslateStats:
        """The lines of a file are one document, whereas the sentences of a list are independent."""
        if is_file:
            refuse_structured(lines)
        if not self._described.is_raw and (raw := first_raw([lines])):
            warn(
                f"{lines.name}: the text looks {raw[1].kind}, but the system was trained on tokenised text; "
                "tokenise it as the corpus was, perhaps with reorder-tokenize"
            )
        blocks = read_blocks(lines, size=self._chunk_bytes)
        batches = (Batch.of(block, wants_links) for block in blocks)
        if is_file and self._described.is_raw:
            batches = (Batch(lines.name, messages, wants_links) for messages in messages_in(blocks))
        count, split, copied = 0, 0, list[int]()
        with closing(self._translated(batches, lines.is_line_buffered)) as translated:
            for answers in translated:
                write(answers.translations)
                copied += (count + at + 1 for at in sorted(answers.untranslated))
                count, split = count + len(answers.translations), split + len(answers.split)
        if copied:
            cause = f"{counted(len(copied), 'line')} left untranslated, because translating would break the syntax"
            warn(f"{lines.name}:{copied[0]}: {cause}")
        return TranslateStats(count - len(copied), split, len(copied))

    def _fill_catalogue(self, file: LineReader, output: File) -> TranslateStats:
        from .catalogue import Catalogue

        if not self._described.is_raw:
            raise InputError(file.name, 1, "a PO file has raw text, but the system was trained on tokenised text")
        catalogue, size = Catalogue(file, self._described.languages), self._chunk_bytes // _MESSAGE_BYTES
        messages = catalogue.messages
        batches = (Batch(file.name, messages[start : start + size]) for start in range(0, len(messages), size))
        outcomes = (
            (None if at in answers.untranslated else one.text, at in answers.split)
            for answers in self._translated(batches, False)
            for at, one in enumerate(answers.translations)
        )
        with open_output(output) as out:
            counts = catalogue.fill(dict(zip(messages, track(outcomes, "messages"), strict=True)))
            out.write(catalogue.encoded(must_be_utf8=is_text_stream(output)))
        return TranslateStats(**counts, is_po_file=True)

    @property
    def _chunk_bytes(self) -> int:
        return self._pipeline.chunk_bytes if self._pipeline else CHUNK_BYTES

    def _translated(self, batches: Iterable[Batch], is_line_buffered: bool) -> Generator[Answers, None, None]:
        jobs = self._jobs if self._pipeline and self._pipeline.can_fork else 1
        with Workers(jobs, self._scheduler, is_line_buffered) as workers:
            workers.require_shared(self._folder, "--model")
            function = self._answer if self._pipeline else LoadedByEachWorker(partial(self._load, threads=1))
            yield from workers.map(function, batches)

    def _answer(self, batch: Batch) -> Answers:
        with MODEL_LOCK:
            if self._described.moses and self._process != os.getpid():  # the Moses that runs is the parent's
                self._start()
            assert self._pipeline
            return self._pipeline(batch)

    def close(self) -> None:
        """Stop Moses, if it is the decoder."""
        if self._pipeline and self._process == os.getpid():
            self._pipeline.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def _as_json(translation: Translation) -> str:
    links = [{"source": source, "target": target} for source, target in translation.links]
    fields = translation._asdict() | {"links": links, "score": round(translation.score, 4)}
    return json.dumps(fields, ensure_ascii=False)
