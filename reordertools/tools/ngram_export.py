"""`reorder-ngram export`."""

from collections.abc import Iterable

from reordertools import defaults
from reordertools.errors import OptionError, require_choice
from reordertools.files.blocks import LineReader, read_blocks
from reordertools.files.output import open_output
from reordertools.files.overwrites import refuse_overwrites
from reordertools.files.streams import File, StrPath
from reordertools.formats._vocabulary import Vocabulary
from reordertools.lm._arpa import MARKERS, arpa_lines
from reordertools.ngram.model._listing import listing_lines, tuple_tokens
from reordertools.ngram.model._model import Model
from reordertools.ngram.model.folder import MONO_PART, load_model, model_files, part_paths, read_description
from reordertools.runtime.arguments import checks_types


@checks_types
def export_ngram(model: StrPath, part: str, output: File = "-") -> None:
    """Write a part of a model as text: the `tuples`, the word `classes`, or an ARPA file.

    The language models are `tuple-lm`, `target-lm` and `class-lm`, and `mono-lm` if training had more target text.
    """
    require_choice("--part", part, defaults.NGRAM_EXPORTS)
    described = read_description(model)
    if part == MONO_PART and part not in described.parts():
        raise OptionError(f"{model}: the model has no {part}, since it was trained without --mono")
    refuse_overwrites({"model": model_files(model, described)}, {"exported part": output})
    if described.version == 1:
        pieces: Iterable[bytes] = (block.data for block in read_blocks(LineReader(part_paths(model, described)[part])))
    else:
        pieces = _as_text(load_model(model, described), part)
    with open_output(output) as out:
        for piece in pieces:
            out.write(piece)


def _as_text(model: Model, part: str) -> Iterable[bytes]:
    target = model.target
    classes = [*MARKERS, *map(str, range(target.class_lm.words - len(MARKERS)))]
    if part == "tuples":
        return listing_lines(model)
    if part == "tuple-lm":
        return arpa_lines(model.tuple_lm, tuple_tokens(model))
    if part == MONO_PART and (mono := model.mono):
        return arpa_lines(mono.lm, Vocabulary(mono.words[number] for number in range(len(mono.words))))
    if part == "class-lm":
        return arpa_lines(target.class_lm, Vocabulary(classes))
    if part == "classes":
        return ["".join(f"{word} {classes[group]}\n" for word, _, group in target if group).encode()]
    return arpa_lines(target.word_lm, Vocabulary(word for place, (word, own, _) in enumerate(target) if own == place))
