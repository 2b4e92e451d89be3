"""The steps that do not depend on the decoder: prepare, align and parse."""

import shutil
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product
from typing import Any

from reordertools.alignment.align import align
from reordertools.alignment.corpus import AlignedCorpus
from reordertools.base import options
from reordertools.base.errors import ReorderError, counted
from reordertools.base.formats._text import parse_text
from reordertools.base.io.blocks import Block, LineReader, read_blocks, read_lines
from reordertools.base.io.output import open_output
from reordertools.base.runtime.workers import Workers
from reordertools.reorder.source.parsing.parser import Parser, parse
from reordertools.reorder.source.parsing.stanza_models import model_files
from reordertools.reorder.tables.tables import build_table
from reordertools.reorder.tuples.tuples import extract_tuples
from reordertools.text.clean import Limits, clean_tokens
from reordertools.text.rawness import first_raw
from reordertools.text.tokenize import Conversion, tokenize_file
from reordertools.text.tokenizer import Tokenization
from reordertools.text.tokens import WordSplitter, join_any
from reordertools.text.truecasing import Truecaser
from reordertools.text.verbatim import without_addresses
from reordertools.translation.translator.finishing import has_reversible_target
from reordertools.translation.translator.number_rules import learn_number_rules
from reordertools.translation.translator.numerals import unspaced_sides
from reordertools.translation.translator.syntax.accelerators import without_accelerator
from reordertools.translation.translator.syntax.markup import without_markup
from .aligning import LINKS, learning_step
from .encoding import keeping_warnings, learning_with_encoder
from .runner.steps import Input, Output, Step, UserInput
from .settings import PARTS, Settings
from .stage import SIDES, Corpus

NUMBERS = "aligner/numbers.json"
LIMITS = Limits(unit="tokens")
MONO = "given/mono.tgt"
TUPLES = "filters/train.tuples"
GRAPH_TABLE = f"filters/reordering-table.{options.USUAL_TABLE}.gz"
ORIGINAL = "original"


def aligned(source: str) -> dict[str, Input]:
    """The files of a source model's training corpus."""
    files = {"source": f"{source}/train.src", "target": "given/train.tgt", "links": f"{source}/train.links"}
    return {kind: Input(file) for kind, file in files.items()}


def copying_step(original: str, copy: str) -> Step:
    return Step(partial(shutil.copyfile, Input(original), Output(copy)), is_quick=True)


def preparing_steps(settings: Settings, corpus: Corpus, say: Callable[[str], None]) -> Iterator[Step]:
    """Raw text loses its markup and its accelerator marks, and is tokenised and truecased.

    Only the training set is cleaned, and loses its URLs and addresses. A translation copies those from its source, so a
    model would only give them away.
    """
    if not corpus.is_raw:
        return
    for side, part in product(SIDES, PARTS):
        language, truecaser, is_train = corpus.languages[side], corpus.truecaser(side), part == "train"
        tokens = Output(f"given/raw/train.{side}.tokens" if is_train else f"given/{part}.{side}")
        casing = truecaser and (Output(truecaser) if is_train else Input(truecaser))
        own, other = (Input(f"given/raw/{part}.{one}") for one in (SIDES if side == "src" else SIDES[::-1]))
        action = partial(_tokenize, language, side, own, other, tokens, casing, is_train)
        yield Step(partial(action, settings.jobs), {"LANGUAGE": language}, revision=4)

    def clean(tokens: Sequence[str], kept: Sequence[str]) -> None:
        counts = clean_tokens((tokens[0], tokens[1]), (kept[0], kept[1]), LIMITS)
        left_out = ", ".join(f"{counts[reason]:,} {reason}" for reason in LIMITS.reasons if counts[reason]) or "none"
        say(f"Training keeps {counts[None]:,} of {counted(counts.total(), 'pair')}. Left out: {left_out}.")
        if not counts[None]:
            raise ReorderError(f"{settings.corpus[0]}: no pair is fit for training; put one sentence on each line")

    uncleaned = [Input(f"given/raw/train.{side}.tokens") for side in SIDES]
    yield Step(partial(clean, uncleaned, [Output(f"given/train.{side}") for side in SIDES]), is_quick=True)


def tokenization_of(language: str, side: str, truecaser: str | None) -> Tokenization:
    is_reversible = side == "tgt" and has_reversible_target(language)
    casing = Truecaser.load(language, truecaser) if truecaser else None
    return Tokenization(WordSplitter(language, keeps_verbatim=True), is_reversible, casing)


def _tokenize(
    language: str,
    side: str,
    input: str,
    other_side: str,
    output: str,
    truecaser: str | None,
    is_train: bool,
    jobs: int | None,
) -> None:
    tokenization = tokenization_of(language, side, None if is_train else truecaser)
    texts = map(without_markup, map(without_accelerator, read_lines(input), read_lines(other_side)))
    lines = LineReader(map(without_addresses, texts) if is_train else texts, takes_any_form=True)
    tokenize_file(tokenization, lines, output, jobs, truecaser if is_train else None)


def aligning_step(settings: Settings, corpus: Corpus) -> Step:
    given, source, target = (Input(f"given/train.{kind}") for kind in ("links", *SIDES))
    if corpus.has("links", "train"):
        return copying_step(given, LINKS)
    if settings.trains_aligner:
        step = learning_step(LINKS, source, target, bool(corpus.held_out), settings.jobs)
    else:
        step = Step(partial(align, Output(LINKS), source=source, target=target, jobs=settings.jobs))
    step = settings.flags["align"].given_to(step)
    if not settings.trains_aligner or not settings.encoder_in(settings.flags["align"]):
        return step
    return keeping_warnings(learning_with_encoder(step, settings, settings.flags["align"]))


def numbers_step(corpus: Corpus) -> Step:
    unspaced = unspaced_sides(corpus.languages)
    files = Input("given/train.src"), Input("given/train.tgt"), Input(LINKS)
    return Step(partial(learn_number_rules, *files, unspaced, Output(NUMBERS)), {"UNSPACED": unspaced})


def parsing_step(settings: Settings, output: str, text: str | None) -> Step:
    """The step that parses a text. If `text` is None it parses one full stop, to see whether the parser works."""
    language, folder = settings.parse_lang, settings.stanza_dir
    action = partial(parse, Input(text) if text else ["."], Output(output), parser=Parser(language, folder))
    chosen, models = {"PARSE_LANG": language, "STANZA_DIR": folder}, model_files(language, folder)
    return Step(partial(action, raw="no", jobs=settings.jobs), chosen, list(map(UserInput, models)))


def tree_steps(settings: Settings, corpus: Corpus) -> Iterator[Step]:
    for part in PARTS:
        given, trees = Input(f"given/{part}.conllu"), f"data/{part}.conllu"
        parsing = parsing_step(settings, trees, f"given/{part}.src").plus({}, [given])
        yield copying_step(given, trees) if corpus.has("conllu", part) else parsing


def mono_step(settings: Settings, corpus: Corpus) -> Step:
    language, truecaser = corpus.languages["tgt"] if corpus.is_raw else None, corpus.truecaser("tgt")
    encoding = settings.encoding or options.ENCODING.default
    chosen = {"MONO": settings.mono, "LANGUAGE": language, "ENCODING": encoding}
    texts, casing = list(map(UserInput, settings.mono)), truecaser and Input(truecaser)
    prepare = partial(_prepare, texts, encoding, language, casing, Output(MONO), settings.jobs)
    return Step(prepare, chosen, revision=4)


def _prepare(
    texts: Sequence[str], encoding: str, language: str | None, truecaser: str | None, output: str, jobs: int | None
) -> None:
    """Write the further target text as tokens. If `language` is None, it is tokenised already and stays so."""
    tokenize: list[Conversion] = []
    if language:
        tokenize = [without_accelerator, without_markup, without_addresses]
        tokenize.append(tokenization_of(language, "tgt", truecaser).apply)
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


def filter_steps(settings: Settings) -> Iterator[Step]:
    def run(tool: Callable[..., object], output: str, **files: Any) -> object:
        return tool(AlignedCorpus(**files), output, jobs=settings.jobs)

    for tool, output in ((partial(extract_tuples, count_vocabulary=True), TUPLES), (build_table, GRAPH_TABLE)):
        yield Step(partial(run, tool, Output(output), **aligned(ORIGINAL)))
