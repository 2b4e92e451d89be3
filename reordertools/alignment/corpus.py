"""Opening a word-aligned corpus: three files, one file with three columns, or GIZA++'s files."""

from collections.abc import Callable
from dataclasses import dataclass

from reordertools.base import options
from reordertools.base.declarations import checked_fields
from reordertools.base.errors import InputError, OptionError
from reordertools.base.formats._giza import first_difference, longer_of, parse_giza
from reordertools.base.formats._text import Sentences, parse_text
from reordertools.base.formats.giza import GizaReader, holds_giza, parts_of, require_two_directions
from reordertools.base.formats.links import links_reader
from reordertools.base.io.blocks import LineReader
from reordertools.base.io.output import FilesByKind, Several
from reordertools.base.io.streams import File
from reordertools.text.corpora.pairs import WITH_LINKS, Chunk, CorpusReader, Layout, Pairs
from ._symmetrise import symmetrise


@checked_fields([options.HEURISTIC])
@dataclass(frozen=True, kw_only=True)
class AlignedCorpus:
    """Where to find sentence pairs and their links. Give one of:

    - `source`, `target` and `links`: three files with a line for each pair.
    - `giza`: GIZA++'s forward and reverse `A3.final` files, symmetrised by `heuristic`. With `source` and
      `target` as well, the files are checked against the text and words that GIZA++ cut off are restored.
    - `file`: the three columns between tabs or ` ||| `, or one `A3.final` file, or MGIZA's parts of it
      by their name without `.partN`.
    - nothing: such a file on standard input.
    """

    file: File | None = None
    source: File | None = None
    target: File | None = None
    links: File | None = None
    giza: tuple[File, File] | None = None
    heuristic: str | None = None
    encoding: str = options.ENCODING.default


def files_of(corpus: AlignedCorpus) -> FilesByKind:
    """All the files that are read for a corpus."""
    is_named = any(file is not None for file in (corpus.source, corpus.target, corpus.links, corpus.giza))
    standard_input: list[File] = [] if is_named else ["-"]
    return {
        "corpus": Several(standard_input if corpus.file is None else parts_of(corpus.file)),
        "source text": corpus.source,
        "target text": corpus.target,
        "links": corpus.links,
        "GIZA++ alignments": Several(part for file in corpus.giza or () for part in parts_of(file)),
    }


@dataclass(frozen=True)
class GizaLayout(Layout):
    """A chunk of one `A3.final` file, or of both directions, perhaps with the two texts after them."""

    heuristic: str = options.USUAL_HEURISTIC

    def split(self, chunk: Chunk) -> Chunk:
        return tuple(column.block._replace(data=column.to_bytes()) for column in self.parse(chunk)[:3])

    def parse(self, chunk: Chunk) -> Pairs:
        pairs = self.in_moses_order(chunk)
        return pairs._replace(links=pairs.links.sorted())

    def in_moses_order(self, chunk: Chunk) -> Pairs:
        """Parse a chunk, with the links in the order that Moses's symal writes."""
        source, target, links = parse_giza(chunk[0])
        cut: set[int] = set()
        if len(chunk) > 1:
            other_source, other_target, reverse = parse_giza(chunk[1], reverse=True)
            source, target = _agree((source, target), (other_source, other_target), cut, giza=True)
            links = symmetrise(links, reverse, self.heuristic)
        if len(chunk) > 2:
            source, target = _agree((source, target), (parse_text(chunk[2]), parse_text(chunk[3])), cut, giza=False)
        return Pairs(source, target, links, tuple(source.block.numbers[line] for line in sorted(cut)))


def _agree(
    known: tuple[Sentences, Sentences], other: tuple[Sentences, Sentences], cut: set[int], giza: bool
) -> tuple[Sentences, Sentences]:
    """Two versions of the same pairs as one. GIZA++ cuts long sentences short, so the longer is right."""
    sides = []
    for one, two in zip(known, other, strict=True):
        line = first_difference(one, two)
        if line is not None:
            crossed = all(first_difference(a, b) is None for a, b in zip(known, other[::-1], strict=True))
            if crossed and giza:
                fix = "both files are of one direction; give the forward and the reverse file"
            elif crossed:
                fix = "the directions are swapped; FORWARD is the file whose ({ }) lines hold the source words"
            else:
                fix = "the files must come from one corpus, tokenised the same way"
            place = f"{one.block.name}:{one.block.numbers[line]}"
            raise two.block.error(line, f"the words are not those at {place}: {fix}")
        longer, lines = longer_of(one, two)
        cut.update(lines)
        sides.append(longer)
    return sides[0], sides[1]


def open_aligned(
    corpus: AlignedCorpus, default_heuristic: str, open_lines: Callable[[File, str], LineReader] = LineReader
) -> CorpusReader:
    texts = [file for file in (corpus.source, corpus.target) if file is not None]
    if sum(form is not None for form in (corpus.file, corpus.links, corpus.giza)) > 1:
        raise OptionError("give the corpus once: as FILE, or with --links, or with --giza")
    if corpus.heuristic and not corpus.giza:
        raise OptionError("--heuristic joins two directions, so it needs --giza FORWARD REVERSE")
    if len(texts) == 1 or (not corpus.giza and bool(texts) != (corpus.links is not None)):
        raise OptionError("--source, --target and --links go together")
    readers = [open_lines(file, corpus.encoding) for file in texts]
    giza = GizaLayout(heuristic=corpus.heuristic or default_heuristic)
    if corpus.links is not None:
        return CorpusReader([*readers, links_reader(open_lines(corpus.links, corpus.encoding))], Layout())
    if corpus.giza:
        directions = [GizaReader([open_lines(x, corpus.encoding) for x in parts_of(file)]) for file in corpus.giza]
        require_two_directions(*directions)
        return CorpusReader([*directions, *readers], giza)
    parts = [open_lines(part, corpus.encoding) for part in parts_of("-" if corpus.file is None else corpus.file)]
    if any(map(holds_giza, parts)):
        return CorpusReader([GizaReader(parts)], giza)
    if len(parts) > 1:
        cause = "only MGIZA's parts can be several files; give one, or --source, --target and --links"
        raise InputError(parts[0].name, 1, cause)
    return CorpusReader(parts, Layout(WITH_LINKS))
