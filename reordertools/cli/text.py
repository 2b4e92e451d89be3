"""The commands that prepare text."""

from typing import Any

import click

import reordertools as rt
from reordertools.base import options
from reordertools.base.errors import warn
from .common import print_stats, tool


@tool(options.CLEAN, "reorder-clean --src nl --tgt en --unique examples/train.nl examples/train.en | head")
def clean(files: tuple[str, ...], outputs: tuple[str, ...], columns: str | None, **given: Any) -> None:
    """Read a corpus as it was downloaded, and write the pairs that are fit to train on.

    FILEs are the two sides, as text or in WMT's forms, or their prefix. Or each holds both sides: between a tab or
    `|||`, as TSV or CSV with a header, a Tatoeba export, JSON Lines, TMX, XLIFF, PO or MO. Pairs that are empty,
    untranslated, fuzzy, in other languages, too long or far apart in length are left out and counted.
    """
    if len(outputs) > 2:
        raise click.UsageError("Give -o once, or twice: for the source and for the target.")
    given |= dict(zip(("output", "target_output"), outputs, strict=False))
    given["columns"] = None if columns is None else columns.split(",")
    stats = rt.clean_corpus(files or ["-"], **given)
    left_out = ((f"left out, {reason}", count) for reason, count in stats.left_out.items())
    print_stats(("pairs read", stats.kept + sum(stats.left_out.values())), ("kept", stats.kept), *left_out)


@tool(options.TOKENIZE, 'echo "Well, it\'s far." | reorder-tokenize --lang en | reorder-tokenize --lang en --undo')
def tokenize(**given: Any) -> None:
    """Split ordinary text into tokens that are safe for Moses, one line for each line."""
    rt.tokenize(**given)


@tool(options.LM, "reorder-lm --order 3 examples/train.en | head")
def lm(**given: Any) -> None:
    """Estimate an ARPA language model from text.

    Interpolated modified Kneser-Ney, with the same n-grams and scores as KenLM's lmplz. It uses one core.
    """
    if (name := given["output"]).isdecimal():
        warn(f"-o names the output file, here {name!r}; for lmplz's -o, write --order {name}")
    rt.estimate_lm(**given)
