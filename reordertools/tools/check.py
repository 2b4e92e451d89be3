"""`reordertools check`."""

from reordertools import defaults
from reordertools.alignment.corpus import AlignedCorpus, CorpusReader, Layout
from reordertools.errors import require_range
from reordertools.formats.blocks import LineReader, Reader
from reordertools.formats.streams import require_one_stdin
from reordertools.text.checking import CorpusReport, find_troubles


def check_corpus(
    corpus: AlignedCorpus, *, max_length: int = defaults.CHECK_MAX_LENGTH, jobs: int | None = None
) -> CorpusReport:
    """Read a whole corpus, and report what would stop a long run or be dropped from it. Links are optional."""
    require_range("--max-length", max_length, 1)
    readers: list[Reader]
    is_text_alone = all(given is None for given in (corpus.file, corpus.links, corpus.giza, corpus.heuristic))
    if is_text_alone and corpus.source is not None and corpus.target is not None:
        require_one_stdin(corpus.source, corpus.target)
        readers, layout = (
            [LineReader(file, corpus.encoding) for file in (corpus.source, corpus.target)],
            Layout("files", ""),
        )
    else:
        reader = CorpusReader(corpus, defaults.HEURISTIC)
        readers, layout = reader.readers, reader.layout
    return find_troubles(readers, layout, max_length, jobs)
