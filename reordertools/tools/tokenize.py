"""`reorder-tokenize`."""

from functools import partial

from reordertools import options
from reordertools.errors import OptionError
from reordertools.files.blocks import LineReader
from reordertools.files.overwrites import refuse_overwrites
from reordertools.files.streams import File
from reordertools.formats.subwords import JOINER
from reordertools.runtime.arguments import checked
from reordertools.text.conversion import convert_file, learn_subwords_and_cut, tokenize_file
from reordertools.text.scripts import language_of
from reordertools.text.subwords import FOR_SOURCE, FOR_TARGET
from reordertools.text.tokenization import Tokenization, detokenize
from reordertools.text.truecasing import Truecaser


@checked(options.TOKENIZE)
def tokenize(
    input: File = "-",
    output: File = "-",
    *,
    lang: str,
    undo: bool = False,
    reversible: bool = False,
    truecaser: File | None = None,
    save_truecaser: File | None = None,
    pieces: File | None = None,
    save_pieces: File | None = None,
    encoding: str = options.ENCODING.default,
    jobs: int | None = None,
    line_buffered: bool = False,
) -> None:
    """Write each line of ordinary text as tokens that are safe for Moses; or with `undo`, the other way.

    `lang` is any usual code or name of the language. `reversible` tokens have the mark `￭` where they were joined
    to a neighbour, so that undoing them gives the text back. Tokens with such marks are undone as reversible.
    Case stays as it is, unless a `truecaser` is given, or is learned from this text and written to `save_truecaser`.
    In the same way, `pieces` and `save_pieces` cut rare words into subwords. Undoing joins them, and needs no file.
    Reversible text is taken to be a target language, whose words are cut more finely.
    """
    if save_truecaser is not None and (undo or truecaser is not None):
        raise OptionError("--save-truecaser learns from ordinary text, so it takes neither --undo nor --truecaser")
    if save_pieces is not None and (undo or pieces is not None):
        raise OptionError("--save-pieces learns from ordinary text, so it takes neither --undo nor --pieces")
    if line_buffered and (save_truecaser is not None or save_pieces is not None):
        raise OptionError(
            "--save-truecaser and --save-pieces read the whole text first, so they cannot be --line-buffered"
        )
    refuse_overwrites(
        {"text": input, "truecaser": truecaser, "pieces": pieces},
        {"text": output, "truecaser": save_truecaser, "pieces": save_pieces},
    )
    lines = LineReader(input, encoding, line_buffered=line_buffered)
    opening = "" if lines.is_line_buffered else lines.peek().decode(errors="replace")
    language = language_of(lang, opening.split("\n"))
    if undo:
        casing = None if truecaser is None else Truecaser.load(language, truecaser)
        convert_file(partial(detokenize, language, reversible or JOINER in opening, casing), lines, output, jobs)
        return
    tokenization = Tokenization.load(language, reversible, truecaser, pieces)
    write = partial(tokenize_file, tokenization, lines, jobs=jobs, save_truecaser=save_truecaser)
    if save_pieces is None:
        write(output)
    else:
        learn_subwords_and_cut(lines.name, write, FOR_TARGET if reversible else FOR_SOURCE, output, save_pieces, jobs)
