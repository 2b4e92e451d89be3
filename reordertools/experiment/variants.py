"""The systems that an experiment compares."""

import re
from typing import NamedTuple

from reordertools.errors import OptionError
from reordertools.experiment.options import SAMPLE_SOURCES, USUAL_SOURCES
from reordertools.experiment.settings import Settings
from reordertools.experiment.sources import ORIGINAL, REORDERINGS, Source, sources_by_word
from reordertools.orientation.models import Model, guess_at_model


class Variant(NamedTuple):
    """A source model, reordering tables, or both, with + between them: `learned+graph+hier`."""

    name: str
    source: Source
    tables: tuple[str, ...]
    is_asked_for: bool  # or else it is a default, which may be skipped


def variants_of(settings: Settings) -> list[Variant]:
    usual = SAMPLE_SOURCES if settings.is_sample else USUAL_SOURCES
    sources, variants = sources_by_word(settings), []
    for name in dict.fromkeys(["baseline", *(usual if settings.reorder is None else ()), *settings.asked_for]):
        word, tables = _parse(name)
        if not sources[word]:
            raise OptionError(f"the variant {word} needs a treebank of the target language: --like FILE, or LIKE=FILE")
        for source in sources[word]:
            shown = "+".join(source.name if part == word else part for part in name.split("+"))
            variants.append(Variant(shown, source, tables, name in settings.asked_for))
    _require_distinct_orders({variant.source.name: variant.source for variant in variants})
    return variants


def _parse(name: str) -> tuple[str, tuple[str, ...]]:
    """The word for a variant's source, and its tables."""
    words = [word for word in name.split("+") if word != "baseline"]
    sources = [word for word in words if word in REORDERINGS]
    types = [word for word in words if word not in REORDERINGS] or ["wbe"]
    if len(sources) > 1:
        raise OptionError(f"the variant {name} has two source models; put a space between them, not a +")
    for word in types:
        if not _is_table(word):
            raise OptionError(
                f"unknown variant {word!r}{guess_at_model(word, tuple(REORDERINGS))}; choose from the source models "
                f"{', '.join(REORDERINGS)}, or tables such as graph, hier or graphhier-mslr"
            )
    tables = tuple(word if {"fe", "f"} & set(word.split("-")) else Model.parse(word).name for word in types)
    return sources[0] if sources else ORIGINAL, tables


def _is_table(name: str) -> bool:
    try:
        Model.parse(name)
    except OptionError:
        return False
    return bool(re.fullmatch(r"[\w-]+", name))


def _require_distinct_orders(sources: dict[str, Source]) -> None:
    """SOURCE_FLAGS go to every source, and may take away all that tells two of them apart."""
    names: dict[object, str] = {}
    for name, source in sources.items():
        if how := source.preordering:
            order = source.model_file or how.model, how.threshold if how.model == "limited" else None
            if (earlier := names.setdefault(order, name)) != name:
                raise OptionError(
                    f"SOURCE_FLAGS would make {earlier} and {name} one system under two names; "
                    "leave out its --model or -R, or name only one source model in REORDER"
                )
