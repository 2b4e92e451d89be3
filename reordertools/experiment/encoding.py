"""A pretrained encoder in an experiment. The source text is encoded once, and each step that needs it reads that."""

import warnings
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial

from reordertools.alignment.encoder import open_encoder
from reordertools.base.errors import ReorderWarning
from reordertools.base.formats._text import parse_text
from reordertools.base.io.blocks import LineReader, read_blocks
from reordertools.base.runtime.workers import Workers
from .flags import Flags
from .runner.steps import Input, Output, Reused, Step
from .settings import Settings

_TRAIN, _HELD_OUT = "encoder/train.vectors", "encoder/dev-and-test.vectors"
_FILES = {"train": _TRAIN, "dev": _HELD_OUT, "test": _HELD_OUT}


def encoding_steps(settings: Settings) -> Iterator[Step]:
    for file in (_TRAIN, _HELD_OUT) if settings.encoder else ():
        texts = [Input(f"given/{part}.src") for part in _FILES if _FILES[part] == file]
        yield Step(partial(_encode, settings.encoder, texts, Output(file), settings.jobs), _chosen(settings.encoder))


def _encode(encoder: str, texts: Sequence[str], output: str, jobs: int | None) -> None:
    sentences = (words for text in texts for block in read_blocks(LineReader(text)) for words in parse_text(block))
    with Workers(jobs) as workers:
        open_encoder(encoder).storing(sentences, output, workers)


def learning_with_encoder(step: Step, settings: Settings, flags: Flags) -> Step:
    """The step of a tool that learns from the training text."""
    if not (encoder := settings.encoder_in(flags)):
        return step
    return reusing_vectors(step.plus(_chosen(encoder), encoder=encoder), settings, "train")


def keeping_warnings(step: Step) -> Step:
    """The step with its warnings as its result, since nobody reads the log of a step that worked."""
    return replace(step, action=partial(_warnings_of, step.action))


def _warnings_of(action: Callable[[], object]) -> dict[str, list[str]]:
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ReorderWarning)
        action()
    return {"warnings": [str(warning.message) for warning in caught if warning.category is ReorderWarning]}


def kept_warnings(result: object) -> list[str]:
    """From the result of any step."""
    return list(result.get("warnings", [])) if isinstance(result, dict) else []


def reusing_vectors(step: Step, settings: Settings, part: str) -> Step:
    if not settings.encoder:
        return step
    from reordertools.alignment.encoder.encoding import with_stored_vectors

    return replace(step, action=partial(with_stored_vectors, [Reused(_FILES[part])], step.action))


def _chosen(encoder: str) -> dict[str, str]:
    """The encoder as a step's setting. Its name counts too, since a model finds it again by that."""
    record = open_encoder(encoder).record
    return {"ENCODER": f"{record.name}, {record.checksum}, layer {record.layer}"}
