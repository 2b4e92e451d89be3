"""`reorder-align`."""

from functools import partial

from reordertools import defaults
from reordertools.alignment._symmetrise import symmetrise
from reordertools.alignment.corpus import AlignedCorpus, CorpusReader, Layout, files_of
from reordertools.errors import OptionError, require_choice
from reordertools.formats._links import parse_links
from reordertools.formats._text import parse_text
from reordertools.formats.blocks import Block, LineReader, read_together
from reordertools.formats.output import open_output
from reordertools.formats.overwrites import refuse_overwrites
from reordertools.formats.streams import File, require_one_stdin
from reordertools.runtime.files import scratch_folder
from reordertools.runtime.workers import Workers


def align(
    output: File = "-",
    *,
    giza: tuple[File, File] | None = None,
    fast_align: tuple[File, File] | None = None,
    source: File | None = None,
    target: File | None = None,
    heuristic: str = defaults.HEURISTIC,
    factor: int | None = None,
    encoding: str = defaults.ENCODING,
    jobs: int | None = None,
) -> None:
    """Write one line of links for each sentence pair, joining two directions as Moses's symal does.

    The directions come from `giza` (forward and reverse `A3.final` files, checked against `source` and
    `target` if those are given), from `fast_align` (forward and reverse link files, both source first),
    or from aligning `source` and `target` with eflomal.
    """
    require_choice("heuristic", heuristic, defaults.HEURISTICS)
    texts = [file for file in (source, target) if file is not None]
    if len(texts) == 1 or (fast_align and (giza or texts)) or not (giza or fast_align or texts):
        raise OptionError("give --giza FORWARD REVERSE, or --fast-align FORWARD REVERSE, or --source and --target")
    require_one_stdin(*texts, *(fast_align or ()))
    corpus = AlignedCorpus(giza=giza, source=source, target=target, encoding=encoding)
    refuse_overwrites({"links": fast_align} if fast_align else files_of(corpus), {"links": output})
    with open_output(output) as out, Workers(jobs) as workers:

        def join(files: tuple[File, File], encoding: str) -> None:
            chunks = read_together([LineReader(file, encoding) for file in files])
            for lines in workers.map(partial(_join_links, heuristic), chunks):
                out.write(lines)

        if giza:
            reader = CorpusReader(corpus, heuristic)
            for lines, cut_short in workers.map(partial(_join_giza, reader.layout), reader.chunks()):
                out.write(lines)
                reader.note_cut_short(cut_short)
            reader.warn()
        elif fast_align:
            join(fast_align, encoding)
        else:
            from reordertools.alignment.eflomal import align_both_ways

            chunks = read_together([LineReader(file, encoding) for file in texts])
            pairs = ((parse_text(one).factor(factor), parse_text(two).factor(factor)) for one, two in chunks)
            with scratch_folder() as folder:
                join(align_both_ways(pairs, folder), "utf-8")


def _join_giza(layout: Layout, chunk: tuple[Block, ...]) -> tuple[bytes, tuple[int, ...]]:
    pairs = layout.parse(chunk)
    return pairs.links.to_bytes(), pairs.cut_short


def _join_links(heuristic: str, chunk: tuple[Block, ...]) -> bytes:
    return symmetrise(parse_links(chunk[0]), parse_links(chunk[1]), heuristic).to_bytes()
