"""The steps that do not depend on the decoder: prepare, parse, align and reorder."""

import os
from collections.abc import Iterator
from functools import partial

from reordertools import defaults
from reordertools.errors import ReorderError, counted
from reordertools.experiment.settings import PARTS, Settings
from reordertools.experiment.stage import SIDES, Corpus
from reordertools.experiment.steps import TOOL, Say, Step, setting
from reordertools.formats._text import parse_text
from reordertools.formats.blocks import LineReader, read_blocks
from reordertools.formats.output import open_output
from reordertools.text.cleaning import REASONS, clean_pairs
from reordertools.text.tokenizing import SEGMENTERS

TUPLES = "filters/train.tuples"
GRAPH_TABLE = f"filters/reordering-table.{defaults.TABLE_MODEL}.gz"
PARSE = TOOL + ' parse --lang "$PARSE_LANG" ${STANZA_DIR:+--stanza-dir "$STANZA_DIR"} -j "$THREADS"'


def aligned(source: str) -> tuple[list[str], str]:
    """The files of a source model's training corpus, and the flags that name them."""
    files = [f"{source}/train.src", "given/train.tgt", f"{source}/train.links"]
    return files, '--source "$W/{}" --target "$W/{}" --links "$W/{}"'.format(*files)


def truecaser_of(corpus: Corpus, side: str) -> str | None:
    return f"given/raw/truecaser.{side}" if corpus.is_raw and corpus.languages[side] not in SEGMENTERS else None


def learns_from_trees(settings: Settings, corpus: Corpus) -> bool:
    """Trees add little, and new text would need a parser, so the default variant goes without."""
    is_asked_for = any(settings.is_asked_for(one) for one in settings.variants() if one.source == "learned")
    return is_asked_for and (bool(settings.stanza_dir) or corpus.has("conllu"))


def needs_trees(source: str, settings: Settings, corpus: Corpus) -> bool:
    return learns_from_trees(settings, corpus) if source == "learned" else source != "original"


def preparing_steps(settings: Settings, corpus: Corpus, say: Say) -> Iterator[Step]:
    """Raw text is tokenised and truecased. Only the training set is cleaned."""
    for side in SIDES:
        truecaser = truecaser_of(corpus, side)
        for part in PARTS:
            raw = f"given/raw/{part}.{side}"
            script = f'{TOOL} tokenize --lang {corpus.languages[side]} -j "$THREADS" "$W/{raw}" -o "$OUT"'
            needs = [raw, *setting("RAW")]
            if not truecaser:
                yield Step(f"{raw}.tokens" if part == "train" else f"given/{part}.{side}", needs, script)
            elif part == "train":
                yield Step(f"{raw}.tokens", needs, f'{script} --save-truecaser "$W/{truecaser}"', [truecaser])
            else:
                yield Step(f"given/{part}.{side}", [*needs, truecaser], f'{script} --truecaser "$W/{truecaser}"')
    tokens = [f"given/raw/train.{side}.tokens" for side in SIDES]
    yield Step("given/train.src", tokens, partial(_clean, settings, say), ["given/train.tgt"])


def _clean(settings: Settings, say: Say) -> None:
    path = settings.path
    counts = clean_pairs(
        (path("given/raw/train.src.tokens"), path("given/raw/train.tgt.tokens")),
        (path("given/train.src"), path("given/train.tgt")),
    )
    left_out = ", ".join(f"{counts[reason]:,} {reason}" for reason in REASONS)
    say(f"Training keeps {counts[None]:,} of {counted(counts.total(), 'pair')}. Left out: {left_out}.")
    if not counts[None]:
        os.unlink(path("given/train.src"))
        raise ReorderError(f"{settings.corpus}: no pair is fit for training; put one sentence on each line")


def source_steps(settings: Settings, corpus: Corpus, align: Step) -> Iterator[Step]:
    """Each source model has a folder with its text, orders and links."""
    if corpus.has("links", "train"):
        align = _copy(settings, "given/train.links", align.file)
    elif settings.align:
        align = align._replace(action=settings.align)
    yield Step("like/model", setting("LIKE"), f'{TOOL} learn --like "$LIKE" -o "$OUT"')
    yield align
    yield Step(
        "learned/model",
        ["learned/train.input", "data/train.links", *setting("LEARN_FLAGS")],
        f'{TOOL} learn --source "$W/learned/train.input" --links "$W/data/train.links" '
        f'{settings.learn_flags} -o "$OUT"',
    )
    for part in PARTS:
        text, trees = f"given/{part}.src", f"data/{part}.conllu"
        if corpus.has("conllu", part):
            yield _copy(settings, f"given/{part}.conllu", trees)
        else:
            needs = [text, f"given/{part}.conllu", *setting("PARSE_LANG", "STANZA_DIR")]
            yield Step(trees, needs, f'{PARSE} "$W/{text}" -o "$OUT"')
        learned_input = trees if learns_from_trees(settings, corpus) else text
        yield _copy(settings, learned_input, f"learned/{part}.input", *setting("LEARN_FROM"))
        yield _copy(settings, text, f"original/{part}.src")
    yield _copy(settings, "data/train.links", "original/train.links")
    yield Step("original/test.order", ["given/test.src"], partial(_write_unchanged_orders, settings), is_quiet=True)
    for model in ("learned", "like", *defaults.SOURCE_MODELS):
        yield from _reordering_steps(settings, model)


def aligning_step(settings: Settings) -> Step:
    texts = '--source "$W/given/train.src" --target "$W/given/train.tgt"'
    needs = ["given/train.src", "given/train.tgt", "given/train.links", *setting("GIZA", "ALIGN_FLAGS")]
    return Step("data/train.links", needs, f'{TOOL} align {texts} -j "$THREADS" {settings.align_flags} -o "$OUT"')


def _reordering_steps(settings: Settings, model: str) -> Iterator[Step]:
    for part in PARTS:
        input, needs, flags = f"data/{part}.conllu", setting("SOURCE_FLAGS"), f"--model {model}"
        if model == "learned":
            input, needs, flags = f"learned/{part}.input", [*needs, "learned/model"], '--model "$W/learned/model"'
        elif model == "like":
            needs, flags = [*needs, "like/model"], '--model "$W/like/model"'
        elif model == "limited":
            needs, flags = [*needs, *setting("R")], f"{flags} -R {settings.threshold}"
        order = f"{model}/{part}.order"
        flags += f' -j "$THREADS" {settings.source_flags} --format order --stats'
        yield Step(order, [input, *needs], f'{TOOL} source {flags} "$W/{input}" -o "$OUT"')
        text = f"given/{part}.src"
        yield Step(f"{model}/{part}.src", [order, text], f'{TOOL} permute --order "$W/{order}" "$W/{text}" -o "$OUT"')
    yield Step(
        f"{model}/train.links",
        [f"{model}/train.order", "data/train.links"],
        f'{TOOL} permute --format links --order "$W/{model}/train.order" "$W/data/train.links" -o "$OUT"',
    )


def filter_steps() -> Iterator[Step]:
    files, flags = aligned("original")
    yield Step(TUPLES, files, f'{TOOL} tuples {flags} --stats -j "$THREADS" -o "$OUT"')
    yield Step(GRAPH_TABLE, files, f'{TOOL} table {flags} -j "$THREADS" -o "$OUT"')


def _copy(settings: Settings, original: str, copy: str, *also_needs: str) -> Step:
    def action() -> None:
        with open_output(settings.path(copy)) as out:
            for block in read_blocks(LineReader(settings.path(original))):
                out.write(block.data)

    return Step(copy, [original, *also_needs], action, is_quiet=True)


def _write_unchanged_orders(settings: Settings) -> None:
    with open_output(settings.path("original/test.order")) as out:
        for block in read_blocks(LineReader(settings.path("given/test.src"))):
            out.write("".join(f"{' '.join(map(str, range(size)))}\n" for size in parse_text(block).lengths()).encode())
