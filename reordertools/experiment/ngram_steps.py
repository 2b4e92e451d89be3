"""The steps of the built-in N-gram system."""

from collections.abc import Iterator, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from reordertools.alignment.corpus import AlignedCorpus
from reordertools.experiment.recipe import aligned
from reordertools.experiment.settings import Settings, Variant
from reordertools.ngram.decoding import with_search
from reordertools.ngram.folder import copy_model
from reordertools.tools.ngram_train import train_ngram
from reordertools.tools.ngram_translate import translate
from reordertools.tools.ngram_tune import TuneStats, tune_ngram
from reordertools.tools.table import build_table
from reordertools.workfolder.steps import Step


def decoder_files(variant: Variant, run: int) -> list[str]:
    return [f"ngram/{variant.name}/model.{run}/"]


def copy_decoder(settings: Settings, variant: Variant, run: int, place: str) -> None:
    copy_model(settings.path(*decoder_files(variant, run)), place)


def variant_steps(settings: Settings, variant: Variant) -> Iterator[Step]:
    """Each tuning has a copy of the model, since tuning changes its weights."""
    folder, decoding = f"ngram/{variant.name}", [settings.decoder_flags]
    yield Step(
        partial(_train, variant.tables, lm_order=settings.lm_order, jobs=settings.jobs),
        aligned(variant.source),
        {"description": f"{folder}/model/model.json"},
        {"LM_ORDER": settings.lm_order},
        [settings.train_flags],
        also_makes=[f"{folder}/model/", *(f"{folder}/reordering-table.{table}.gz" for table in variant.tables)],
    )
    for run in settings.runs:
        (model,) = decoder_files(variant, run)
        yield Step(
            partial(_tune, seed=run, jobs=settings.jobs),
            {"untuned": f"{folder}/model/", "source": f"{variant.source}/dev.src", "reference": "given/dev.tgt"},
            {"mark": f"{folder}/tuned.{run}", "model": model},
            flags=[*decoding, settings.tune_flags],
        )
        for part in ("dev", "test"):
            needs = {"model": model, "input": f"{variant.source}/{part}.src"}
            makes = {"output": f"{folder}/{part}.{run}.out"}
            yield Step(partial(_translate, jobs=settings.jobs), needs, makes, flags=decoding)


def _train(tables: Sequence[str], description: str, reordering_tables: Sequence[str] = (), **options: Any) -> None:
    model = Path(description).parent
    corpus = AlignedCorpus(**{name: options.pop(name) for name in ("source", "target", "links")})
    paths = [model.with_name(f"reordering-table.{table}.gz") for table in tables]
    for table, path in zip(tables, paths, strict=True):
        build_table(corpus, path, model=table, jobs=options["jobs"])
    train_ngram(corpus, model, reordering_tables=[*paths, *reordering_tables], **options)


def _tune(untuned: str, reference: str, mark: str, references: Sequence[str] = (), **options: Any) -> TuneStats:
    copy_model(untuned, options["model"])
    Path(mark).touch()
    return tune_ngram(references=[reference, *references], **with_search(options))


def _translate(**options: Any) -> None:
    translate(**with_search(options))
