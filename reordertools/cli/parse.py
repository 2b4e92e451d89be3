from typing import Any

from reordertools.cli import options


@options.tool("parse", "echo 'wij moeten dit probleem aanpakken' | reorder-parse --lang nl")
@options.input_file
@options.parser(required=True)
@options.raw
@options.factor
@options.scheduler
@options.output
@options.encoding
@options.jobs
def command(**settings: Any) -> None:
    """Parse text into CoNLL-U with Stanza.

    Writes one tree for each line, empty lines too. Raw text is tokenised first, and tokenised text keeps its tokens.
    CoNLL-U without heads gets them.
    """
    from reordertools.tools.parse import parse

    parse(**settings)
