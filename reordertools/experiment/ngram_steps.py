"""The steps of the built-in N-gram system."""

from collections.abc import Iterator
from dataclasses import replace

from reordertools import defaults
from reordertools.experiment.recipe import aligned
from reordertools.experiment.settings import Settings, Variant
from reordertools.experiment.steps import TOOL, Step, setting

# Phrases come from every cut that the links allow, but tuples from one or two, so these need more than the sure links.
_ALIGN_FLAGS = f"--heuristic {defaults.HEURISTIC}"


def with_default_flags(settings: Settings) -> Settings:
    return replace(
        settings,
        align_flags=_ALIGN_FLAGS if settings.align_flags is None else settings.align_flags,
        tune_flags=settings.tune_flags or "",
        decoder_flags=settings.decoder_flags or "",
    )


def system_steps(settings: Settings, variants: list[Variant]) -> Iterator[Step]:
    for variant in variants:
        yield _training_step(settings, variant)
        for run in range(1, settings.tunings + 1):
            yield from _tuning_steps(settings, variant, run)


def _training_step(settings: Settings, variant: Variant) -> Step:
    files, corpus = aligned(variant.source)
    folder = f"ngram/{variant.name}"
    tables = {table: f'"$W/{folder}/reordering-table.{table}.gz"' for table in variant.tables}
    script = [f'{TOOL} table {corpus} --model {table} -j "$THREADS" -o {path}' for table, path in tables.items()]
    script.append(
        f'{TOOL} ngram train {corpus} --lm-order {settings.lm_order} -j "$THREADS" --model "$W/{folder}/model" '
        + "".join(f"--reordering-table {path} " for path in tables.values())
        + settings.train_flags
    )
    return Step(f"{folder}/model/model.json", [*files, *setting("LM_ORDER", "TRAIN_FLAGS")], "\n".join(script))


def _tuning_steps(settings: Settings, variant: Variant, run: int) -> Iterator[Step]:
    """Each tuning has a copy of the model, since tuning changes its weights."""
    folder, dev = f"ngram/{variant.name}", f"{variant.source}/dev.src"
    model, tuned = f'"$W/{folder}/model.{run}"', f"{folder}/tuned.{run}"
    search = f'--model {model} -j "$THREADS" {settings.decoder_flags}'
    script = (
        f"rm -rf {model}",
        f'cp -R "$W/{folder}/model" {model}',
        f'{TOOL} ngram tune {search} --source "$W/{dev}" --reference "$W/given/dev.tgt" --seed {run} '
        f"{settings.tune_flags}",
        'touch "$OUT"',
    )
    needs = [f"{folder}/model/model.json", dev, "given/dev.tgt", *setting("DECODER_FLAGS", "TUNE_FLAGS")]
    yield Step(tuned, needs, "\n".join(script))
    for part in ("dev", "test"):
        text = f"{variant.source}/{part}.src"
        yield Step(
            f"{folder}/{part}.{run}.out", [tuned, text], f'{TOOL} ngram translate {search} "$W/{text}" -o "$OUT"'
        )
