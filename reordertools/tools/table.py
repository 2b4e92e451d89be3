"""`reorder-table`."""

from collections.abc import Mapping

from reordertools import options
from reordertools.alignment.corpus import AlignedCorpus
from reordertools.errors import OptionError
from reordertools.files.streams import File, StrPath
from reordertools.runtime.arguments import checked
from reordertools.tools.training import Products, Resources, make_products, reordering_products


@checked(options.TABLE)
def build_table(
    corpus: AlignedCorpus,
    output: File = "-",
    *,
    model: str = options.USUAL_TABLE,
    max_phrase_length: int = options.PHRASE_LENGTH.default,
    smoothing: float | str | None = None,
    instance_weights: File | None = None,
    memory: int | str = options.MEMORY.default,
    temp_dir: StrPath | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> int:
    """Write one Moses reordering table, and return its number of lines. See `build_tables`."""
    return build_tables(
        corpus,
        {model: output},
        max_phrase_length=max_phrase_length,
        smoothing=smoothing,
        instance_weights=instance_weights,
        memory=memory,
        temp_dir=temp_dir,
        jobs=jobs,
        scheduler=scheduler,
    )[model]


@checked(options.TABLE)
def build_tables(
    corpus: AlignedCorpus,
    outputs: Mapping[str, File],
    *,
    max_phrase_length: int = options.PHRASE_LENGTH.default,
    smoothing: float | str | None = None,
    instance_weights: File | None = None,
    memory: int | str = options.MEMORY.default,
    temp_dir: StrPath | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> dict[str, int]:
    """Write a table for each model named in `outputs`, in one pass, and return their numbers of lines.

    `smoothing` is a number or Moses's `"0.5u"`; by default each model takes its own. `memory` bounds all
    local processes together, or each task on a dask `scheduler`, whose workers must all see `temp_dir`.
    """
    if not outputs:
        raise OptionError("name at least one model")
    products = Products(reordering=reordering_products(outputs, smoothing))
    resources = Resources(memory, temp_dir, jobs, scheduler)
    lines = make_products(corpus, products, max_phrase_length, instance_weights, resources)
    return dict(zip(outputs, lines.reordering, strict=True))
