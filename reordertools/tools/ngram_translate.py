"""`reorder-ngram translate`."""

import os
from collections.abc import Callable
from functools import partial

from reordertools import options
from reordertools.files.blocks import Block, LineReader, read_blocks
from reordertools.files.output import open_output
from reordertools.files.overwrites import refuse_overwrites
from reordertools.files.streams import File, StrPath
from reordertools.ngram.model.folder import model_files, read_description
from reordertools.ngram.search.decoding import (
    CHUNK_BYTES,
    NgramDecoder,
    SearchSettings,
)
from reordertools.runtime.arguments import checked
from reordertools.runtime.workers import LoadedByEachWorker, Workers


@checked(options.NGRAM_TRANSLATE)
def translate(
    model: StrPath,
    input: File = "-",
    output: File = "-",
    *,
    n_best: int | None = None,
    search: SearchSettings | None = None,
    encoding: str = options.ENCODING.default,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> None:
    """Write one translation for each line; or with `n_best`, up to that many distinct ones in Moses's format.

    The workers of a dask `scheduler` load the model themselves, so they must see it at the same path.
    """
    described = read_description(model)
    inputs = {"source text": input, "model": model_files(model, described)}
    refuse_overwrites(inputs, {"n-best list" if n_best else "translation": output})
    lines = LineReader(input, encoding)
    with open_output(output) as out, Workers(jobs, scheduler, lines.is_line_buffered) as workers:
        workers.require_shared(os.path.abspath(model), "--model")
        load = partial(_decoder, os.path.abspath(model) if scheduler else model, search, n_best)
        function = LoadedByEachWorker(load) if scheduler else load()
        out.write_all(workers.map(function, read_blocks(lines, size=CHUNK_BYTES)))


def _decoder(model: StrPath, search: SearchSettings | None, n_best: int | None) -> Callable[[Block], bytes]:
    return NgramDecoder(model, search, n_best).translate
