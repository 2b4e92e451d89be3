"""`reorder-parse`."""

from reordertools import options
from reordertools.files.blocks import LineReader
from reordertools.files.output import open_output
from reordertools.files.overwrites import refuse_overwrites
from reordertools.files.streams import File, StrPath
from reordertools.formats.trees.conllu import holds_heads, holds_trees
from reordertools.parsing.parser import Parser, parsed_blocks, parser_files
from reordertools.runtime.arguments import checked
from reordertools.text.raw_input import as_tokens, check_raw_option


@checked(options.PARSE)
def parse(
    input: File = "-",
    output: File = "-",
    *,
    parser: Parser,
    factor: int | None = None,
    checkpoint_dir: StrPath | None = None,
    encoding: str = options.ENCODING.default,
    jobs: int | None = None,
    scheduler: str | None = None,
    raw: str = options.RAW.default,
) -> None:
    """Write one CoNLL-U tree for each line of text.

    Raw text gets the tokens of `tokenize` first, and tokenised text keeps its own. `raw` is `yes` or `no` to say which
    it is, or `auto` to judge by its first lines.
    CoNLL-U without heads gets them. The parser sees factor `factor` of each token, the characters behind
    Moses's escapes, and the words of a multiword token such as German `im`.
    When `output` is a path or `checkpoint_dir` is given, an interrupted run resumes where it stopped.
    """
    check_raw_option(raw, factor)
    refuse_overwrites({"text": input, "parser's model": parser_files(parser)}, {"trees": output})
    lines = LineReader(input, encoding)
    if holds_heads(lines):
        raise lines.take(1).error(0, "this is CoNLL-U with heads already; give text, one sentence a line")
    if not holds_trees(lines):
        lines = as_tokens(lines, raw, parser.lang, factor)
    with (
        parsed_blocks(lines, parser, factor, output, checkpoint_dir, jobs, scheduler) as blocks,
        open_output(output) as out,
    ):
        out.write_all(block.data for block in blocks)
