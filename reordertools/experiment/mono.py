"""More text in the target language, made into the same kind of tokens as the corpus has."""

from collections.abc import Iterator, Sequence
from functools import partial

from reordertools import options
from reordertools.errors import InputError, counted
from reordertools.experiment.recipe import tokenization_of
from reordertools.experiment.settings import Settings
from reordertools.experiment.stage import Corpus
from reordertools.files.blocks import Block, LineReader, read_blocks
from reordertools.files.output import open_output
from reordertools.formats._text import parse_text
from reordertools.lm.kneser_ney import require_plain_words
from reordertools.runtime.workers import Workers
from reordertools.system.markup import without_markup
from reordertools.text.cleaning import bare_letters
from reordertools.text.conversion import Conversion
from reordertools.text.joining import join_any
from reordertools.text.rawness import first_raw
from reordertools.text.verbatim import without_addresses
from reordertools.workfolder.steps import Input, Output, Step, UserInput

MONO = "given/mono.tgt"


def mono_cautions(settings: Settings, corpus: Corpus) -> Iterator[str]:
    """Reading all the files now also finds their faults before the long steps start."""
    held_out = {
        part: [list(map(bare_letters, targets.split("\t"))) for _, _, targets in corpus.parts[part].usable_pairs()]
        for part in ("dev", "test")
        if settings.mono
    }
    wanted = {reference for lines in held_out.values() for line in lines for reference in line}
    for path in settings.mono:
        lines, seen = LineReader(path, settings.encoding), set()
        if not corpus.is_raw and (found := first_raw([lines])):
            cause = f"the text looks {found[1].kind}, but the corpus is prepared; tokenise it as the corpus was"
            yield f"{path}:{found[1].lines[0]}: {cause}."
        for block in read_blocks(lines):
            seen |= wanted.intersection(map(bare_letters, block.lines()))
            if not corpus.is_raw and not settings.moses:
                require_plain_words(parse_text(block))
        if not lines.taken:
            raise InputError(path, 1, "the file is empty; give target text with one sentence on each line")
        for part, references in held_out.items():
            if count := sum(not seen.isdisjoint(line) for line in references):
                share = f"{count:,} of the {part} set's {counted(len(references), 'sentence')}"
                yield f"{path} has {share}, which flatters its scores."


def mono_step(settings: Settings, corpus: Corpus) -> Step:
    language, truecaser = corpus.languages["tgt"] if corpus.is_raw else None, corpus.truecaser("tgt")
    encoding = settings.encoding or options.ENCODING.default
    chosen = {"MONO": settings.mono, "LANGUAGE": language, "ENCODING": encoding}
    texts, casing = list(map(UserInput, settings.mono)), truecaser and Input(truecaser)
    prepare = partial(_prepare, texts, encoding, language, casing, Output(MONO), settings.jobs)
    return Step(prepare, chosen, revision=3)


def _prepare(
    texts: Sequence[str], encoding: str, language: str | None, truecaser: str | None, output: str, jobs: int | None
) -> None:
    """Write the further target text as tokens. If `language` is None, it is in tokens already and stays so."""
    tokenize: list[Conversion] = []
    if language:
        tokenize = [without_markup, without_addresses, tokenization_of(language, "tgt", truecaser).apply]
    with open_output(output) as out, Workers(jobs) as workers:
        for path in texts:
            lines = LineReader(path, encoding)
            # Another tokeniser's spaces would give other tokens than the corpus has.
            undo = [partial(join_any, language)] if language and not first_raw([lines]) else []
            out.write_all(workers.map(partial(_converted, [*undo, *tokenize]), read_blocks(lines)))


def _converted(conversions: list[Conversion], block: Block) -> bytes:
    """Convert a block's lines. Blank ones are dropped, since they would only teach that a sentence may be empty."""
    lines = [line for line in block.lines() if line.strip()]
    for convert in conversions:
        lines = list(map(convert, lines))
    return parse_text(Block.of(lines)).to_bytes()
