"""The two directions of another aligner, symmetrised into one line of links for each pair."""

from functools import partial
from itertools import chain, islice

from reordertools.alignment._symmetrise import symmetrise
from reordertools.alignment.corpus import AlignedCorpus, GizaLayout, open_aligned
from reordertools.errors import warn
from reordertools.files.blocks import Block, LineReader, read_together
from reordertools.files.output import Output
from reordertools.files.streams import File
from reordertools.formats._links import Links, parse_links
from reordertools.formats.links import links_reader
from reordertools.runtime.workers import Workers

_PAIRS_JUDGED = 200
_CLEARLY_MORE, _FEW_LINKS = 1.2, 10


def join_giza(corpus: AlignedCorpus, out: Output, heuristic: str, workers: Workers) -> None:
    reader = open_aligned(corpus, heuristic)
    for lines, cut_short in workers.map(partial(_join_giza, GizaLayout(heuristic=heuristic)), reader.chunks()):
        out.write(lines)
        reader.note_cut_short(cut_short)
    reader.warn()


def join_link_files(files: tuple[File, File], encoding: str, out: Output, heuristic: str, workers: Workers) -> None:
    chunks = read_together([links_reader(LineReader(file, encoding)) for file in files])
    opening = list(islice(chunks, 1))
    for forward, reverse in opening:
        _warn_of_mix_ups(parse_links(forward), parse_links(reverse))
    out.write_all(workers.map(partial(_join_links, heuristic), chain(opening, chunks)))


def _warn_of_mix_ups(forward: Links, reverse: Links) -> None:
    pairs = [(set(one), set(other)) for one, other in islice(zip(forward, reverse, strict=True), _PAIRS_JUDGED)]
    shared = sum(len(one & other) for one, other in pairs)
    shared_if_turned = sum(len(one & {link[::-1] for link in other}) for one, other in pairs)
    # A forward direction links no target word twice, and a reverse one no source word.
    repeats = [
        [any(len({link[side] for link in links}) < len(links) for links in direction) for side in (0, 1)]
        for direction in zip(*pairs, strict=True)
    ]
    if shared_if_turned > _CLEARLY_MORE * shared + _FEW_LINKS:
        warn(f"{reverse.block.name} fits {forward.block.name} better if turned; write both with the source first")
    elif repeats == [[False, True], [True, False]]:
        warn(f"{forward.block.name} looks like the reverse direction; give the forward file first")


def _join_giza(layout: GizaLayout, chunk: tuple[Block, ...]) -> tuple[bytes, tuple[int, ...]]:
    pairs = layout.in_moses_order(chunk)
    return pairs.links.to_bytes(), pairs.cut_short


def _join_links(heuristic: str, chunk: tuple[Block, ...]) -> bytes:
    return symmetrise(parse_links(chunk[0]), parse_links(chunk[1]), heuristic).to_bytes()
