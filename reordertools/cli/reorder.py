"""The three filters, and the commands around them."""

import os
from typing import Any

import click

import reordertools as rt
from reordertools.base import options
from reordertools.base.errors import warn
from .common import corpus_in, is_given, parser_in, print_stats, tool


@tool(options.SOURCE, "reorder-source -R 0.5 --stats examples/test.nl.conllu")
def source(stats: bool, **given: Any) -> None:
    """Reorder source sentences before translation.

    Reads CoNLL-U, or text when --lang is given or a learned model needs no trees. Raw text is tokenised first.
    The limited and full models minimise SHD², the sum of squared head distances (Zwarts and Dras).
    """
    if is_given("threshold") and given["model"] != "limited":
        warn("-R has no effect here: only the limited model has a threshold")
    result = rt.reorder_source(parser=parser_in(given), count_shd=stats, **given)
    if stats:
        changed = f"{result.changed} ({result.changed / max(1, result.sentences):.1%})"
        shd = [("SHD² before", result.shd_before), ("SHD² after", result.shd_after)]
        print_stats(("sentences", result.sentences), ("changed", changed), *shd)


@tool(options.TUPLES, "paste examples/test.nl examples/test.en examples/test.links | reorder-tuples --stats")
def tuples(stats: bool, **given: Any) -> None:
    """Cut an aligned corpus into tuples (Crego et al.).

    FILE, or standard input, holds source, target and links as `paste` writes them, or one A3.final file.
    """
    result = rt.extract_tuples(corpus_in(given), count_vocabulary=stats, **given)
    if stats:
        mean_size = f"{result.mean_size:.2f}"
        print_stats(("total", result.total), ("vocabulary", result.vocabulary), ("mean size", mean_size))


@tool(options.TABLE, "paste examples/train.nl examples/train.en examples/train.links | reorder-table | head")
def table(models: tuple[str, ...], output: str, **given: Any) -> None:
    """Estimate a Moses reordering table from an aligned corpus.

    graph models count over every segmentation (Su et al.); wbe, phrase and hier are byte for byte Moses's.
    FILE, or standard input, holds source, target and links as `paste` writes them, or one A3.final file.
    """
    from reordertools.base.io.output import is_compressed
    from reordertools.reorder.tables.orientation.models import Model, table_path

    names = list(dict.fromkeys(Model.parse(name).name for listed in models for name in listed.split(",")))
    if len(names) > 1 and (output == "-" or is_compressed(output)):
        raise click.UsageError("several models need -o FOLDER or -o PREFIX, such as -o model/reordering-table")
    named = len(names) > 1 or os.path.isdir(output)
    rt.build_tables(corpus_in(given), {name: table_path(output, name) if named else output for name in names}, **given)


@tool(options.PHRASES, "paste examples/train.nl examples/train.en examples/train.links | reorder-phrases | head")
def phrases(lexicon: str | None, good_turing: bool, kneser_ney: bool, output: str, **given: Any) -> None:
    """Make Moses's phrase table from an aligned corpus, byte for byte.

    FILE, or standard input, holds source, target and links as `paste` writes them, or one A3.final file.
    If -o names a folder, the table is phrase-table.gz there.
    The flags with capitals are Moses's own; EMS's usual ones are --GoodTuring --MinScore 2:0.0001.
    """
    if len(tables := dict(given["reordering"])) < len(given.pop("reordering")):
        raise click.UsageError("--reordering-table names one model twice")
    if lexicon is not None and os.path.isdir(lexicon):
        lexicon = os.path.join(lexicon, "lex")
    rt.build_phrase_table(
        corpus_in(given),
        os.path.join(output, "phrase-table.gz") if os.path.isdir(output) else output,
        lexicons=None if lexicon is None else (f"{lexicon}.f2e", f"{lexicon}.e2f"),
        reordering_tables=tables,
        discounting="kneser-ney" if kneser_ney else "good-turing" if good_turing else None,
        **given,
    )


@tool(options.PARSE, "echo 'wij moeten dit probleem aanpakken' | reorder-parse --lang nl")
def parse(**given: Any) -> None:
    """Parse text into CoNLL-U with Stanza.

    Writes one tree for each line, empty lines too. Raw text is tokenised first, and tokenised text keeps its tokens.
    CoNLL-U without heads is parsed too.
    """
    if not (parser := parser_in(given)):
        raise click.UsageError("--lang needs a language, such as de.")
    rt.parse(parser=parser, **given)


@tool(options.LEARN, "reorder-learn --source examples/train.nl --links examples/train.links -o preorder.model")
def learn(like: str | None, rules: str | None, **given: Any) -> None:
    """Learn a source reordering from word alignments, or borrow one from a treebank.

    Apply the model with `reorder-source --model FILE`. Plain text needs no parser; a model learned
    from CoNLL-U uses tags and trees, and needs them when it is applied. So does one from --like,
    which needs no parallel text: only Universal Dependencies trees of the target language.
    """
    if sum(map(bool, (given["links"], like, rules))) != 1:
        raise click.UsageError("Give one of --links, --like and --rules.")
    if not rules and not given["output"]:
        raise click.UsageError("Missing option '-o' / '--output'.")
    for name in filter(is_given, ("source", "seed", "epochs", "max_sentences", "factor", "encoder")):
        if not given["links"]:
            raise click.UsageError(f"--{name.replace('_', '-')} goes with --links only.")
    if rules:
        rt.write_rules(rules, given["output"] or "-")
    elif like:
        read = rt.borrow_order(like, given["output"], encoding=given["encoding"])
        print_stats(("the model needs", "CoNLL-U"), ("trees learned from", read))
    else:
        result = rt.learn_preorderer(**given)
        taus = ["not defined" if tau is None else f"{tau:.1f}" for tau in (result.tau_unchanged, result.tau_reordered)]
        print_stats(
            ("the model needs", "CoNLL-U" if result.needs_trees else "plain text"),
            ("sentences learned from", result.trained_on),
            ("sentences held back", result.held_back),
            ("held-back τ, unchanged", taus[0]),
            ("held-back τ, reordered", taus[1]),
        )


@tool(
    options.PERMUTE,
    "reorder-source --model collins --format order examples/test.nl.conllu |\n"
    "  reorder-permute --order - --format links examples/test.links",
)
def permute(**given: Any) -> None:
    """Apply orders to text or links, or undo them.

    An order lists a sentence's old positions in their new order: 0 1 4 2 3. In links the source
    positions move, so a reordered corpus keeps its alignment.
    """
    rt.permute(**given)


@tool(
    options.WORDS,
    "reorder-lm examples/train.en -o en.arpa\necho 'problem we . this tackle must' | reorder-words --lm en.arpa",
)
def words(**given: Any) -> None:
    """Put scrambled words in the order that a language model scores best (He and Liang)."""
    rt.order_words(**given)
