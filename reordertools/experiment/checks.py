"""The checks that run before the long steps start."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from importlib import invalidate_caches
from importlib.util import find_spec

from reordertools.alignment.encoder import PACKAGES as ENCODER_PACKAGES
from reordertools.alignment.encoder import open_encoder
from reordertools.base.errors import InputError, OptionError, ReorderError, counted, warn
from reordertools.base.formats._text import parse_text
from reordertools.base.formats.pasted import require_one_column
from reordertools.base.io.blocks import LineReader, read_blocks
from reordertools.base.runtime.progress import Stages
from reordertools.evaluation.comparison import new_bleu
from reordertools.reorder.source.parsing.stanza_models import require_stanza
from reordertools.text.clean import bare_letters
from reordertools.text.lm.kneser_ney import require_plain_words
from reordertools.text.rawness import first_raw, looks_tokenised, rawness_of
from reordertools.text.scripts import is_unspaced
from reordertools.text.splitting import SEGMENTERS, require_segmenter
from .options import SIDE_NAMES
from .runner.runner import Runner, StepError
from .runner.steps import Program, Step
from .settings import Settings
from .stage import SIDES, Corpus
from .variants import Learned, Limited, Variant

_SCORING_TOKENIZERS = {"ja": "ja-mecab", "ko": "ko-mecab", "zh": "zh", "yue": "zh"}  # as sacrebleu chooses
_HARMLESS_OVERLAP = 0.02  # a corpus repeats a few short sentences by chance


def require_segmenters(settings: Settings, corpus: Corpus) -> None:
    for language in corpus.languages.values() if corpus.is_raw else ():
        _install_if_we_may(settings, language, *SEGMENTERS.get(language, ()))
        require_segmenter(language)


def fitted_to_encoder(settings: Settings, corpus: Corpus, variants: Sequence[Variant]) -> Settings:
    """Find or download each encoder that is named. The experiment's own is left out if it would have no use."""
    for name in filter(None, map(settings.encoder_in, settings.flags.values())):
        _install_if_we_may(settings, "encoder", *ENCODER_PACKAGES)
        open_encoder(name)
    if not settings.encoder:
        return settings
    encoder, opening = open_encoder(settings.encoder), next(corpus.parts["train"].chunks())
    tokens = {side: opening[side].data.decode().split() for side in SIDES}
    source_unfit, target_unfit = (encoder.why_unfit(tokens[side], SIDE_NAMES[side]) for side in SIDES)
    has_own_links = corpus.has("links", "train") or settings.giza or not settings.trains_aligner
    learns_order = any(isinstance(variant.source, Learned) for variant in variants)
    if source_unfit or (not learns_order and (has_own_links or target_unfit)):
        reason = source_unfit or target_unfit or "the built-in aligner learns no links, and no order is learned"
        warn(f"{reason}, so the experiment runs without the encoder")
        return replace(settings, encoder="")
    return settings


def require_programs(steps: Sequence[Step]) -> None:
    programs = dict.fromkeys(program for step in steps for program in step.files(Program))
    if missing := [path for path in programs if not (os.path.isfile(path) and os.access(path, os.X_OK))]:
        raise OptionError(f"the experiment needs these programs, and cannot run them: {', '.join(missing)}")


def warn_of_unused_settings(settings: Settings, corpus: Corpus, variants: Sequence[Variant]) -> None:
    """Warn of settings that another one overrules, such as links that were asked for in several ways."""
    model = settings.flags["source"].options.get("model")
    for name in {one.source.name for one in variants if one.source.preordering and model} - {model}:
        warn(f"SOURCE_FLAGS: the variant {name} keeps its name, but its model is {model}")
    if len(settings.thresholds) > 1 and not any(isinstance(variant.source, Limited) for variant in variants):
        warn("no variant has the limited model, so there is no use for several values of R")
    ways = {"the corpus": corpus.has("links", "train"), "GIZA": settings.giza}
    given = [way for way, value in ways.items() if value]
    unused = given[1:]
    if settings.flags["align"].is_given and ways["the corpus"]:
        unused.append("ALIGN_FLAGS")
    if unused:
        warn(f"the links are from {given[0]}, so there is no use for {' and '.join(unused)}")


def scoring_tokenizer(settings: Settings, corpus: Corpus) -> str:
    if settings.tokenize:
        new_bleu(settings.tokenize)
        return settings.tokenize
    if not corpus.is_raw:
        return "none"
    reference = next(corpus.parts["test"].chunks())["tgt"].lines()
    name = _SCORING_TOKENIZERS.get(corpus.languages["tgt"], "char" if is_unspaced(reference) else "13a")
    try:
        new_bleu(name)
    except ReorderError as error:
        warn(f"BLEU is on characters, since {error}")
        return "char"
    return name


def overlaps(corpus: Corpus) -> Iterator[str]:
    """A caution for each set of which training or tuning sees many sources, whatever their case and punctuation."""

    def sources(part: str) -> Iterator[str]:
        return (bare_letters(source) for _, source, _ in corpus.parts[part].usable_pairs())

    held_out = {part: list(sources(part)) for part in ("dev", "test")}
    dev, test = map(set, held_out.values())
    trained = (dev | test).intersection(sources("train"))
    for part, other, seen in (("dev", "training", trained), ("test", "training", trained), ("test", "dev", dev)):
        lines = held_out[part]
        count = sum(line in seen for line in lines)
        if count > _HARMLESS_OVERLAP * len(lines):
            share = f"{count / len(lines):.0%} of the {part} set ({count:,} of {len(lines):,} pairs)"
            yield f"{share} is also in the {other} set, so its scores are too high."


def unlike_sets(corpus: Corpus) -> Iterator[str]:
    """A caution for each dev or test set that is raw where the training text is tokenised, or the other way round."""
    openings = {name: next(part.chunks()) for name, part in corpus.parts.items()}
    for name in ("dev", "test"):
        for side in SIDES:
            train, own = (openings[part][side].lines() for part in ("train", name))
            if not corpus.is_raw and not rawness_of(train) and (found := rawness_of(own)):
                cause = f"looks {found.kind}, but the training text is tokenised"
            elif rawness_of(train) and looks_tokenised(own):
                cause = "looks tokenised, but the training text does not"
            else:
                continue
            advice = "prepare both alike" if corpus.is_raw else "prepare both alike, or set raw to yes"
            yield f"The {name} set ({openings[name][side].name}) {cause}, so its scores are too low; {advice}."
            break


def fitted_to_tokens(
    settings: Settings, corpus: Corpus, variants: Sequence[Variant], stages: Stages
) -> Sequence[Variant]:
    """In tokenised text, find the tokens that training would refuse. Moses gets them escaped.

    A model that orders plain text takes no tab, so as a default variant it is then left out.
    """
    for name, part in corpus.parts.items():
        for chunk in part.chunks():
            source, target = parse_text(chunk["src"]), parse_text(chunk["tgt"])
            of_text = [one for one in variants if one.source.preordering and not one.source.needs_trees]
            try:
                if of_text:
                    require_one_column(source)
            except InputError as error:
                if any(variant.is_asked_for for variant in of_text):
                    raise
                stages.say(f"Skipping {', '.join(variant.name for variant in of_text)}: {error}")
                variants = [variant for variant in variants if variant not in of_text]
            if name in ("train", *corpus.held_out) and not settings.moses:
                require_plain_words(target)
                for side in (source, target):
                    side.refuse(b"|||", "the token ||| would break a reordering table; escape it, or pass --raw yes")
    return variants


def fitted_to_parser(
    settings: Settings, variants: Sequence[Variant], trial: Step, runner: Runner, stages: Stages
) -> Sequence[Variant]:
    """Without a parser, the default variants that need one are left out."""
    parsed = [variant for variant in variants if variant.source.needs_trees]
    _install_if_we_may(settings, "parse", "stanza")
    try:
        require_stanza()
        runner.run([trial])
        return variants
    except ReorderError as error:
        reason = error.reason if isinstance(error, StepError) else str(error)
    if not parsed or any(variant.is_asked_for for variant in parsed):
        raise ReorderError(f"{f'the variant {parsed[0].name}' if parsed else 'this goal'} needs a parser: {reason}")
    lacking = f"Stanza has no models for {settings.parse_lang} here (see --stanza-dir)"
    lacking = lacking if find_spec("stanza") else "the parse extra is not installed"
    stages.say(f"Skipping {', '.join(variant.name for variant in parsed)}, which needs a parser: {lacking}.")
    stages.detail(reason)
    return [variant for variant in variants if variant not in parsed]


def _install_if_we_may(settings: Settings, extra: str, *modules: str) -> None:
    """A failure shows when the modules are looked for again."""
    if settings.install and not all(map(find_spec, modules)):
        settings.install(extra)
        invalidate_caches()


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
            cause = f"the text looks {found[1].kind}, but the corpus is tokenised; tokenise it in the same way"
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
                yield f"{path} has {share}, so its scores are too high."
