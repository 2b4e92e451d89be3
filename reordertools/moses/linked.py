"""Moses's input with the words that a translation must have, and its output with links.

    in    open the <term translation="carpeta ">folder</term> xy
    out   -4.2 abrir |0-0| la carpeta |1-2| |xy |3-3| ||| 0-0 1-1 2-2 3-3

The output has the score, each phrase with its source's span, and the links. A bar marks a word that was unknown.
"""

import re
from collections.abc import Sequence

from reordertools.formats.decoded import Constraints, Decoded, Forced
from reordertools.moses.markup import escape_markup

_UNKNOWN = "|"  # no token of Moses's has one
_SPAN = re.compile(r"\|(\d+)-(\d+)(?:,\S*)?\|")
_FLAGS = {
    "xml-input": ["constraint"],
    "print-alignment-info": [],
    "report-segmentation": [],
    "output-hypo-score": [],
    "mark-unknown": [],
    "unknown-word-prefix": [_UNKNOWN],
}


def with_linking_flags(flags: Sequence[str]) -> list[str]:
    """Moses refuses a flag that is given twice."""
    given = {flag.lstrip("-") for flag in flags}
    return [*flags, *(word for name, values in _FLAGS.items() if name not in given for word in (f"-{name}", *values))]


def constrained(tokens: str, forced: Constraints) -> str:
    """Only terms are forced. Moses's rule knows no joiners, so it would bar a placeholder's usual phrases.

    Moses cannot bar a token.
    """
    words = escape_markup(tokens).split(" ")
    for first, end, target, is_term in (one for one in forced if isinstance(one, Forced)):
        if is_term:
            # A backslash before the closing quotation mark would escape it, and so a space comes last.
            translation = escape_markup(" ".join(target)).replace('"', "&quot;")
            words[first] = f'<term translation="{translation} ">{words[first]}'
            words[end - 1] += "</term>"
    return " ".join(words)


def parse_linked(line: str, source_length: int) -> Decoded:
    output, bars, listed = line.rpartition("|||")
    if not bars:  # minimum Bayes risk decoding prints the words alone
        tokens = [token for token in line.split(" ") if token]
        return Decoded(tokens, [(at * source_length // len(tokens), at) for at in range(len(tokens))], [], 0)
    score, *items = filter(None, output.split(" "))
    links = [(int(source), int(target)) for source, target in re.findall(r"(\d+)-(\d+)", listed)]
    linked = {target for _, target in links}
    tokens, unknown, done = [], list[int](), 0
    for item in items:
        if not (span := _SPAN.fullmatch(item)):
            tokens.append(item)
            continue
        sources, targets = range(int(span[1]), int(span[2]) + 1), range(done, len(tokens))
        if linked.isdisjoint(targets):
            links += [(source, target) for source in sources for target in targets]
        if tokens[done].startswith(_UNKNOWN):
            unknown += sources
        done = len(tokens)
    return Decoded([token.removeprefix(_UNKNOWN) for token in tokens], links, unknown, float(score))
