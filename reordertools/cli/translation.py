"""The commands that train and run a translation system."""

from typing import Any

import click

import reordertools as rt
from reordertools.base import options
from .common import corpus_in, print_stats, tool

_TRAIN = "paste examples/train.nl examples/train.en examples/train.links | reorder-ngram train --model nl-en"
_TUNE = "reorder-ngram tune --model nl-en --source examples/dev.nl --reference examples/dev.en"
_TRANSLATE = "reorder-ngram translate --model nl-en < examples/test.nl"


@tool(
    options.TRANSLATE,
    "reordertools experiment --reorder none --tables none --goal compare\n"
    "reordertools translate --model work/sample/system examples/test.nl",
)
def translate(**given: Any) -> None:
    """Translate with an experiment's saved system. The text is raw or tokenised, as its corpus was.

    Raw text keeps its tags, Markdown, placeholders and other syntax, or else is left untranslated with a warning. A PO
    file comes out with its untranslated messages filled, and marked as fuzzy.
    """
    of_file = {name: given.pop(name) for name in ("input", "output", "format", "encoding", "line_buffered")}
    with rt.Translator(**given) as translator:
        stats = translator.translate_file(**of_file)
    if stats.is_po_file:
        rows = ("messages filled", stats.translated), ("of those, in parts to keep their syntax", stats.split)
        print_stats(*rows, ("left empty to keep their syntax", stats.untranslated))


@tool([], f"{_TRAIN}\n{_TUNE}\n{_TRANSLATE}", cls=click.Group)
def ngram() -> None:
    """Train, tune and run a tuple N-gram translation system (Crego et al.)."""


@tool(options.NGRAM_TRAIN, _TRAIN)
def train(**given: Any) -> None:
    """Train a model folder from an aligned corpus. Its weights work untuned."""
    rt.train_ngram(corpus_in(given), **given)


@tool(options.NGRAM_TUNE, f"{_TRAIN}\n{_TUNE}")
def tune(**given: Any) -> None:
    """Tune the model's weights for BLEU or chrF on a dev set.

    It also chooses the distortion and jump limits, unless they are given or an earlier tuning set them.
    The model keeps its search settings.
    """
    from reordertools.translation.ngram.search.decoding import with_search

    stats = rt.tune_ngram(**with_search(given))
    scores, search = stats.chrf or stats.bleu, stats.search
    print_stats(
        (f"dev {options.METRIC_NAMES[given['metric']]} before", f"{scores[0]:.2f}"),
        ("after each round", " ".join(f"{score:.2f}" for score in scores[1:])),
        ("kept", f"{scores[stats.kept]:.2f}"),
        ("search", f"--distortion-limit {search.distortion_limit} --jump-limit {search.jump_limit}"),
    )


@tool(options.NGRAM_TRANSLATE, f"{_TRAIN}\n{_TRANSLATE}")
def decode(**given: Any) -> None:
    """Translate tokenised text. Unknown words pass through."""
    from reordertools.translation.ngram.search.decoding import with_search

    rt.translate(**with_search(given))


@tool(options.NGRAM_EXPORT, f"{_TRAIN}\nreorder-ngram export --model nl-en --part target-lm -o en.arpa")
def export(**given: Any) -> None:
    """Write a part of a model as text."""
    rt.export_ngram(**given)


ngram.commands = {"train": train, "tune": tune, "translate": decode, "export": export}
