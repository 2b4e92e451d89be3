"""The two directions of another aligner, joined into one line of links for each pair."""

from functools import partial

from reordertools.alignment._symmetrise import symmetrise
from reordertools.alignment.corpus import AlignedCorpus, CorpusReader, Layout
from reordertools.formats._links import parse_links
from reordertools.formats.blocks import Block, LineReader, read_together
from reordertools.formats.output import Output
from reordertools.formats.streams import File
from reordertools.runtime.workers import Workers


def join_giza(corpus: AlignedCorpus, out: Output, heuristic: str, workers: Workers) -> None:
    reader = CorpusReader(corpus, heuristic)
    for lines, cut_short in workers.map(partial(_join_giza, reader.layout), reader.chunks()):
        out.write(lines)
        reader.note_cut_short(cut_short)
    reader.warn()


def join_link_files(files: tuple[File, File], encoding: str, out: Output, heuristic: str, workers: Workers) -> None:
    chunks = read_together([LineReader(file, encoding) for file in files])
    for lines in workers.map(partial(_join_links, heuristic), chunks):
        out.write(lines)


def _join_giza(layout: Layout, chunk: tuple[Block, ...]) -> tuple[bytes, tuple[int, ...]]:
    pairs = layout.parse(chunk)
    return pairs.links.to_bytes(), pairs.cut_short


def _join_links(heuristic: str, chunk: tuple[Block, ...]) -> bytes:
    return symmetrise(parse_links(chunk[0]), parse_links(chunk[1]), heuristic).to_bytes()
