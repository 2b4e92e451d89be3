"""`reorder-ngram export`."""

from reordertools.base import options
from reordertools.base.declarations import checked
from reordertools.base.errors import OptionError
from reordertools.base.formats._vocabulary import Vocabulary
from reordertools.base.io.output import Output, open_output, refuse_overwrites
from reordertools.base.io.streams import File, StrPath
from reordertools.text.lm._arpa import MARKERS, write_arpa
from .model._listing import listing_lines, tuple_tokens
from .model._model import Model
from .model.folder import MONO_PART, load_model, model_files, read_description


@checked(options.NGRAM_EXPORT)
def export_ngram(model: StrPath, part: str, output: File = "-") -> None:
    """Write a part of a model as text: the `tuples`, the word `classes`, or an ARPA file.

    The language models are `tuple-lm`, `target-lm` and `class-lm`, and `mono-lm` if training had more target text.
    """
    described = read_description(model)
    if part == MONO_PART and part not in described.parts():
        raise OptionError(f"{model}: the model has no {part}, since it was trained without --mono")
    refuse_overwrites({"model": model_files(model, described)}, {"exported part": output})
    loaded = load_model(model, described)
    with open_output(output) as out:
        _write_part(loaded, part, out)


def _write_part(model: Model, part: str, out: Output) -> None:
    target = model.target
    classes = [*MARKERS, *map(str, range(target.class_lm.words - len(MARKERS)))]
    if part == "tuples":
        out.write_all(listing_lines(model))
    elif part == "classes":
        out.write("".join(f"{word} {classes[group]}\n" for word, _, group in target if group).encode())
    elif part == "tuple-lm":
        write_arpa(model.tuple_lm, tuple_tokens(model), out.write)
    elif part == MONO_PART and (mono := model.mono):
        write_arpa(mono.lm, Vocabulary(mono.words[number] for number in range(len(mono.words))), out.write)
    elif part == "class-lm":
        write_arpa(target.class_lm, Vocabulary(classes), out.write)
    else:
        words = (word for place, (word, own, _) in enumerate(target) if own == place)
        write_arpa(target.word_lm, Vocabulary(words), out.write)
