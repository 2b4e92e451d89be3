"""Keeping the variant that is best on the dev set as a system that translates new text."""

import os
import shlex
import shutil
from collections.abc import Mapping
from functools import partial
from statistics import fmean
from typing import Any

from reordertools import defaults
from reordertools.evaluation.comparison import new_bleu
from reordertools.experiment.recipe import needs_trees, truecaser_of
from reordertools.experiment.scoring import reference, translations
from reordertools.experiment.settings import Settings, Variant
from reordertools.experiment.stage import SIDES, Corpus
from reordertools.experiment.steps import Step, setting
from reordertools.formats.blocks import read_lines
from reordertools.moses.config import copy_tuned_model
from reordertools.parsing.stanza_models import copy_models, has_models
from reordertools.system import folder
from reordertools.system.folder import Description, Preordering

SYSTEM = f"system/{folder.DESCRIPTION}"


def takes_new_text(variant: Variant, settings: Settings, corpus: Corpus) -> bool:
    """If the corpus brought all its trees, we know of no parser that makes more of them, unless one is named."""
    named = settings.stanza_dir
    has_parser = has_models(settings.parse_lang or "", named) if named else not corpus.has("conllu")
    return has_parser or not needs_trees(variant.source, settings, corpus)


def keeping_step(settings: Settings, corpus: Corpus, variants: list[Variant], source_flags: Mapping[str, Any]) -> Step:
    """`source_flags` are `reorder-source`'s settings, by name."""
    usable = [variant for variant in variants if takes_new_text(variant, settings, corpus)]
    needs = [file for variant in usable for file in translations(settings, corpus, variant, "dev")]
    needs += [reference(settings, corpus, "dev"), *setting("VARIANTS", "TUNINGS", "TOKENIZE", "DECODER")]
    return Step(SYSTEM, needs, partial(_keep, settings, corpus, usable, source_flags))


def _keep(settings: Settings, corpus: Corpus, variants: list[Variant], source_flags: Mapping[str, Any]) -> None:
    def lines(file: str) -> list[str]:
        return list(read_lines(settings.path(file)))

    bleu, wanted = new_bleu(settings.tokenize or "none"), [lines(reference(settings, corpus, "dev"))]
    scores = {
        variant: [bleu.corpus_score(lines(run), wanted).score for run in translations(settings, corpus, variant, "dev")]
        for variant in variants
    }
    best = max(variants, key=lambda variant: fmean(scores[variant]))
    score = max(scores[best])
    with folder.replacing(settings.path("system")) as draft:
        _copy_decoder(settings, best, scores[best].index(score) + 1, os.path.join(draft, folder.DECODER))
        truecased = [side for side in SIDES if truecaser_of(corpus, side)]
        for side in truecased:
            shutil.copyfile(settings.path(truecaser_of(corpus, side) or ""), folder.truecaser_path(draft, side))
        described = Description(
            variant=best.name,
            dev_bleu=round(score, 2),
            languages=corpus.languages,
            is_raw=corpus.is_raw,
            truecased=truecased,
            preordering=_copy_preorderer(settings, corpus, best.source, source_flags, draft),
            moses=settings.moses and os.path.realpath(settings.moses),
            moses_flags=shlex.split(settings.decoder_flags or "") if settings.moses else [],
        )
        folder.write_description(draft, described)


def _copy_decoder(settings: Settings, variant: Variant, run: int, place: str) -> None:
    trained = settings.path(f"{settings.decoder}/{variant.name}")
    if settings.moses:
        copy_tuned_model(f"{trained}/moses.ini", f"{trained}/tuned.{run}.ini", place)
    else:
        shutil.copytree(f"{trained}/model.{run}", place)


def _copy_preorderer(
    settings: Settings, corpus: Corpus, source: str, flags: Mapping[str, Any], draft: str
) -> Preordering | None:
    if source == "original":
        return None
    is_file = source not in defaults.SOURCE_MODELS
    if is_file:
        shutil.copyfile(settings.path(f"{source}/model"), os.path.join(draft, folder.PREORDERER))
    language = settings.parse_lang if needs_trees(source, settings, corpus) else None
    if language and settings.stanza_dir:
        copy_models(language, settings.stanza_dir, os.path.join(draft, folder.STANZA))
    return Preordering(
        model="learned" if is_file else source,
        threshold=flags.get("threshold", settings.threshold),
        punctuation=flags.get("punctuation", defaults.PUNCTUATION),
        heads=flags.get("heads", defaults.HEADS),
        factor=flags.get("factor"),
        parse_lang=language,
    )
