"""Moses's decoder, kept running so that its model is loaded once."""

import os
import subprocess
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

from reordertools.errors import ReorderError
from reordertools.files.blocks import Block
from reordertools.formats._text import parse_text
from reordertools.formats.decoded import Constraints, Decoded
from reordertools.moses.linked import constrained, parse_linked, with_linking_flags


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
