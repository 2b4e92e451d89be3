"""All that can be found wrong, or missing, before the long steps start."""

import json
import os
import subprocess
import sys
from dataclasses import replace
from importlib import invalidate_caches
from importlib.util import find_spec
from typing import Any

from reordertools.errors import InputError, OptionError, ReorderError, warn
from reordertools.evaluation.comparison import new_bleu
from reordertools.experiment.recipe import PARSE, needs_trees
from reordertools.experiment.settings import Settings, Variant
from reordertools.experiment.stage import Corpus
from reordertools.experiment.steps import TOOL, Runner, Say, Step, StepError, setting
from reordertools.formats._text import Sentences, parse_text
from reordertools.formats.pasted import require_one_column
from reordertools.lm.kneser_ney import require_plain_words
from reordertools.parsing.stanza_models import require_stanza
from reordertools.text.tokenizing import SEGMENTERS, require_segmenter

_SCORING_TOKENIZERS = {"ja": "ja-mecab", "ko": "ko-mecab", "zh": "zh"}  # sacrebleu's own choices


def checked_flags(settings: Settings) -> dict[str, Any]:
    """Have each of our tools read the flags that it will get. Returns those for `reorder-source`, by name."""
    given = {"ALIGN_FLAGS": ("align", settings.align_flags), "LEARN_FLAGS": ("learn", settings.learn_flags)}
    if not settings.moses:
        given["TRAIN_FLAGS"] = "ngram.train", settings.train_flags
        given["TUNE_FLAGS"] = "ngram.tune", settings.tune_flags
        given["DECODER_FLAGS"] = "ngram.translate", settings.decoder_flags
    for name, (tool, flags) in given.items():
        _read_flags(name, tool, flags)
    return _read_flags("SOURCE_FLAGS", "source", settings.source_flags)


def _read_flags(name: str, tool: str, flags: str | None) -> dict[str, Any]:
    if not flags:
        return {}
    script = f"{TOOL}.cli.flags {tool} {flags}"
    environment = os.environ | {"PYTHON": sys.executable}
    result = subprocess.run(["bash", "-c", script], env=environment, capture_output=True, text=True)
    if result.returncode:
        raise OptionError(f"{name}: {result.stderr.strip()}")
    return dict(json.loads(result.stdout))


def require_segmenters(settings: Settings, corpus: Corpus) -> None:
    for language in corpus.languages.values() if corpus.is_raw else ():
        _install_if_we_may(settings, language, *SEGMENTERS.get(language, ()))
        require_segmenter(language)


def scoring_tokenizer(settings: Settings, corpus: Corpus) -> str:
    if settings.tokenize:
        new_bleu(settings.tokenize)
        return settings.tokenize
    name = _SCORING_TOKENIZERS.get(corpus.languages["tgt"], "13a") if corpus.is_raw else "none"
    try:
        new_bleu(name)
    except ReorderError as error:
        warn(f"BLEU is on characters, since {error}")
        return "char"
    return name


def fitted_to_tokens(settings: Settings, corpus: Corpus, say: Say) -> Settings:
    """In prepared text, find the tokens that training would refuse. Moses gets them escaped."""
    for name, part in corpus.parts.items():
        for chunk in part.chunks(settings.encoding):
            source, target = parse_text(chunk["src"]), parse_text(chunk["tgt"])
            settings = _fitted_to_tabs(settings, corpus, source, say)
            if name == "train" and not settings.moses:
                require_plain_words(target)
                for side in (source, target):
                    side.refuse(b"|||", "the token ||| would break a reordering table; escape it, or pass --raw yes")
    return settings


def _fitted_to_tabs(settings: Settings, corpus: Corpus, source: Sentences, say: Say) -> Settings:
    """A learned order of plain text takes no tab, so as a default variant it is left out."""
    learned = [variant for variant in settings.variants() if variant.source == "learned"]
    if not learned or needs_trees("learned", settings, corpus):
        return settings
    try:
        require_one_column(source)
    except InputError as error:
        if any(map(settings.is_asked_for, learned)):
            raise
        say(f"Skipping learned: {error}")
        return replace(settings, skipped=("learned",))
    return settings


def available_variants(settings: Settings, corpus: Corpus, runner: Runner, say: Say) -> list[Variant]:
    """Without a parser, the default variants that need one are left out."""
    variants = settings.variants()
    parsed = [variant for variant in variants if needs_trees(variant.source, settings, corpus)]
    if not parsed or corpus.has("conllu") or not (reason := _why_no_parser(settings, runner)):
        return variants
    if any(map(settings.is_asked_for, parsed)):
        raise ReorderError(f"the variant {parsed[0].name} needs a parser: {reason}")
    say(f"Skipping {', '.join(variant.name for variant in parsed)}, for want of a parser: {reason}")
    return [variant for variant in variants if variant not in parsed]


def _why_no_parser(settings: Settings, runner: Runner) -> str | None:
    _install_if_we_may(settings, "parse", "stanza")
    try:
        require_stanza()
        values = {"PARSE_LANG": settings.parse_lang or "", "STANZA_DIR": settings.stanza_dir or ""}
        runner.run([Step("data/trial.conllu", setting(*values), f'echo . | {PARSE} -o "$OUT"')], values)
    except StepError as error:
        return error.reason.removeprefix("reorder-parse: error: ")
    except ReorderError as error:
        return str(error)
    return None


def _install_if_we_may(settings: Settings, extra: str, *modules: str) -> None:
    """A failure shows when the modules are looked for again."""
    if settings.installer and not all(map(find_spec, modules)):
        subprocess.run(["bash", "-c", settings.installer], env=os.environ | {"EXTRA": extra}, stdin=subprocess.DEVNULL)
        invalidate_caches()
