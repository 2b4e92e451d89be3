"""Moses's decoder, kept running so that its model is loaded once. Its input has forced words, and its output links:

    in    open the <term translation="carpeta ">folder</term> xy
    out   -4.2 abrir |0-0| la carpeta |1-2| |xy |3-3| ||| 0-0 1-1 2-2 3-3

The output has the score, each phrase with its source's span, and the links. A bar marks a word that was unknown.
"""

import os
import re
import subprocess
import tempfile
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from reordertools.base.errors import ReorderError
from reordertools.base.formats._text import parse_text
from reordertools.base.io.blocks import Block, LineReader, read_blocks
from reordertools.base.io.output import open_output
from reordertools.text.tokens import ESCAPES, UNESCAPES
from reordertools.translation.interfaces import Constraints, Decoded, Forced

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
_MARKUP = {sign: escape for sign, escape in ESCAPES.items() if sign != "&"}
_MARKUP_TABLE = str.maketrans(_MARKUP)


class MosesDecoder:
    can_fork = False
    chunk_bytes = 1 << 14  # its threads wait for the last sentence of each block

    def __init__(self, moses: str, config: str, flags: Sequence[str], threads: int, folder: str | None = None) -> None:
        """`config` is a `moses.ini`. It and its tables are named from `folder`, if that is given."""
        program = os.path.abspath(os.path.join(moses, "bin", "moses"))
        if not os.access(program, os.X_OK):
            raise ReorderError(f"this system needs Moses, and {program} does not exist; name its folder with --moses")
        self._log = tempfile.TemporaryFile()  # noqa: SIM115
        command = [program, "-f", config, "-v", "0", "-threads", str(threads), *with_linking_flags(flags)]
        pipe = subprocess.PIPE
        self._process = subprocess.Popen(command, cwd=folder, stdin=pipe, stdout=pipe, stderr=self._log)

    def decode(self, block: Block, forced: Sequence[Constraints]) -> list[Decoded]:
        """Translate a block of tokens. The result keeps Moses's escapes."""
        assert self._process.stdout
        if self._process.stdout.closed:
            raise ReorderError("Moses has been stopped; load the system again")
        text = parse_text(block)
        tokens = Block.of(map(constrained, map(" ".join, text), forced)).data
        with ThreadPoolExecutor(1) as feeder:  # or each side could wait for the other to empty a full pipe
            feeder.submit(self._feed, tokens)
            try:
                lines = [self._process.stdout.readline() for _ in block.numbers]
            except BaseException:  # answers that are left over would go to the next call
                self._process.kill()
                raise
        if not all(lines):
            self._log.seek(0)
            ending = self._log.read().decode(errors="replace").strip().splitlines()[-1:]
            raise ReorderError(f"Moses stopped{''.join(f': {line}' for line in ending)}")
        return list(map(parse_linked, (line[:-1].decode() for line in lines), text.lengths()))

    def _feed(self, tokens: bytes) -> None:
        assert self._process.stdin
        with suppress(BrokenPipeError):  # the reader says why
            self._process.stdin.write(tokens)
            self._process.stdin.flush()

    def close(self) -> None:
        with suppress(BrokenPipeError), self._log, self._process:
            self._process.kill()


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


def escape_markup(text: str) -> str:
    """Escape `| < > [ ]`, which Moses reads as markup. Text that is escaped already stays as it is."""
    return text.translate(_MARKUP_TABLE)


def escape_file(text: str, output: str) -> None:
    with open_output(output) as out:
        for block in read_blocks(LineReader(text)):
            out.write(escape_markup(block.data.decode()).encode())


def usual_escapes(texts: Iterable[str]) -> list[str]:
    """The escapes that a corpus has more often than the characters that they stand for."""
    lead: Counter[str] = Counter()
    for text in texts:
        lead.update({escape: text.count(escape) - text.count(sign) for sign, escape in _MARKUP.items()})
    return [escape for escape in lead if lead[escape] > 0]


def restore_markup(translation: Iterable[str], source: str, usual: Collection[str] | None) -> list[str]:
    """A token that is in the source is spelt as it is there. Any other keeps only the corpus's `usual` escapes.

    If those are not known, the corpus is taken to be escaped if this source is.
    """
    if usual is None:
        usual = UNESCAPES if any(escape in source for escape in UNESCAPES) else ()
    spellings = defaultdict(list)
    for token in reversed(source.split(" ")):
        spellings[escape_markup(token)].append(token)

    def restore(token: str) -> str:
        if spellings[token]:
            return spellings[token].pop()
        for sign, escape in _MARKUP.items():
            token = token if escape in usual else token.replace(escape, sign)
        return token

    return list(map(restore, translation))
