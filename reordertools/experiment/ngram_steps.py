"""The steps of the built-in N-gram system."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from reordertools.alignment.corpus import AlignedCorpus
from reordertools.base import options
from reordertools.base.io.temporary import link_or_copy
from reordertools.reorder.tables.tables import build_table
from reordertools.translation.ngram.model.folder import (
    CORPUS_PARTS,
    MONO_PART,
    TARGET_PARTS,
    VERSION,
    copy_model,
    part_paths,
    read_description,
    write_description,
)
from reordertools.translation.ngram.search.decoding import NgramDecoder, SearchSettings, with_search
from reordertools.translation.ngram.training.training import Training, train_with_parts
from reordertools.translation.ngram.tuning.tuning import TuneStats, Tuning, tune_folder
from .recipe import GRAPH_TABLE, MONO
from .runner.steps import Input, Output, Reused, Step
from .subwords import for_decoder, training_files
from .variants import DecoderSteps, Source, Variant


class NgramSteps(DecoderSteps):
    name = "ngram"

    def training_steps(self, variant: Variant, earlier: Sequence[Variant]) -> Iterator[Step]:
        """Each tuning has a copy of the model, since tuning changes its weights."""
        settings, model = self._settings, _model(variant)
        alike = [one for one in earlier if one.source is variant.source]
        built = {table: _table_file(one, table) for one in reversed(alike) for table in one.tables}
        if not variant.source.preordering and not settings.cut_sides:
            built[options.USUAL_TABLE] = GRAPH_TABLE
        train = partial(
            _train, Output(f"{model}model.json"),
            tables={table: Output(_table_file(variant, table)) for table in variant.tables},
            built={table: Reused(built[table]) for table in variant.tables if table in built},
            lender=Reused(_model((alike or earlier)[0])) if earlier else None,
            lent=CORPUS_PARTS if alike else TARGET_PARTS,
            more_text=[for_decoder(settings.pieces, MONO)] if settings.mono else [],
            lm_order=settings.lm_order, jobs=settings.jobs, **training_files(settings.pieces, variant.source.name),
        )  # fmt: skip
        yield settings.flags["train"].given_to(Step(train, {"LM_ORDER": settings.lm_order}, [Output(model)]))
        first_seed = settings.flags["tune"].options.get("seed", options.SEED.default)
        for run in settings.runs:
            tune = partial(
                _tune, Output(_tuned(variant, run)), Input(model), Output(_model(variant, run)),
                source=self.source_tokens(variant.source, "dev"), reference=self.target_tokens("dev"),
                metric=settings.metric, seed=first_seed + run - 1, jobs=settings.jobs,
            )  # fmt: skip
            step = settings.flags["decoder"].given_to(Step(tune, {"METRIC": settings.metric}))
            yield settings.flags["tune"].without("seed").given_to(step)

    def source_tokens(self, source: Source, part: str) -> Input:
        return for_decoder(self._settings.pieces, f"{source.name}/{part}.src")

    def target_tokens(self, part: str) -> Input:
        return Input(f"given/{part}.tgt")

    def with_decoder(self, step: Step, variant: Variant, run: int, is_new_text: bool) -> Step:
        model, search = Input(_model(variant, run)), SearchSettings(**self._search())
        open_decoder = partial(NgramDecoder, model, search, remembered=Reused(_tuned(variant, run)))
        return self._settings.flags["decoder"].only("jobs").given_to(step).plus({}, open_decoder=open_decoder)

    def trained(self, variant: Variant) -> list[Input]:
        return [Input(_model(variant))]

    def copier(self, variant: Variant, run: int) -> Callable[[Sequence[str], str], None]:
        return partial(_copy, Input(_model(variant, run)), self._search())

    def _search(self) -> dict[str, Any]:
        """Return the search settings in DECODER_FLAGS, which testing and the saved system use."""
        return dict(self._settings.flags["decoder"].only(*options.SEARCH_DEFAULTS).options)


def _model(variant: Variant, run: int | None = None) -> str:
    return f"ngram/{variant.name}/model{f'.{run}' if run else ''}/"


def _tuned(variant: Variant, run: int) -> str:
    return f"ngram/{variant.name}/tuned.{run}"


def _table_file(variant: Variant, table: str) -> str:
    return f"ngram/{variant.name}/reordering-table.{table}.gz"


def _train(
    description: str,
    tables: Mapping[str, str],
    built: Mapping[str, str],
    lender: str | None,
    lent: Sequence[str],
    more_text: Sequence[str],
    mono: Sequence[str] = (),
    reordering_tables: Sequence[str] = (),
    **options: Any,
) -> None:
    """Train with `tables`, of which some were `built` before, and with the `lent` parts of another model."""
    corpus = AlignedCorpus(**{name: options.pop(name) for name in ("source", "target", "links")})
    for table, path in tables.items():
        if table in built:
            link_or_copy(built[table], path)
        else:
            build_table(corpus, path, model=table, jobs=options["jobs"])
    parts = {}
    if lender and (described := read_description(lender)).version == VERSION:  # an earlier release's has none to lend
        parts = {part: path for part, path in part_paths(lender, described).items() if part in (*lent, MONO_PART)}
    options |= {"reordering_tables": [*tables.values(), *reordering_tables], "mono": [*more_text, *mono]}
    train_with_parts(Training(corpus, Path(description).parent, **options), parts)


def _copy(tuned: str, search: Mapping[str, float], trained: Sequence[str], place: str) -> None:
    tuning = read_description(tuned)
    copy_model(trained[0], {**tuning.search, **search}, place)
    write_description(place, read_description(place)._replace(weights=tuning.weights))


def _tune(
    remembered: str,
    untuned: str,
    model: str,
    source: str,
    reference: str,
    references: Sequence[str] = (),
    **options: Any,
) -> TuneStats:
    copy_model(untuned, {}, model)
    tuning = Tuning(model, source, [reference, *references], **with_search(options))
    return tune_folder(tuning, reports_start=False, remembered=remembered)
