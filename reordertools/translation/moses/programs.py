"""Moses's programs as an experiment runs them. Every path must be plain: see `plain_paths.py`."""

import os
import re
import shlex
import shutil
import sys
import tempfile
from collections.abc import Sequence
from contextlib import closing
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from reordertools.base.errors import ReorderError
from reordertools.base.formats.subwords import BEFORE_SUBWORD, join_subwords
from reordertools.base.io.blocks import ANY_NUMBER, Block, read_lines
from reordertools.base.io.temporary import scratch_folder
from reordertools.base.runtime.calls import run_program
from reordertools.translation.interfaces import Constraints, Decoded
from reordertools.translation.ngram.tuning.optimisers import weight_for_length
from .config import with_weights
from .decoder import MosesDecoder, escape_markup
from .plain_paths import PlainPaths
from .train_model import train

_TRAIN, _FILTER, _MERT = (
    f"scripts/training/{name}" for name in ("train-model.perl", "filter-model-given-input.pl", "mert-moses.pl")
)
# What each job runs, or what its script insists on before it starts.
_PROGRAMS = {
    "binarise": ["bin/build_binary"],
    "train": [_TRAIN],
    "extract": [
        _TRAIN, "scripts/generic/extract-parallel.perl", "scripts/generic/score-parallel.perl",
        "bin/extract", "bin/score", "bin/consolidate",
    ],
    "filter": [_FILTER],
    "tune": [_MERT, "bin/moses", "bin/extractor", "bin/mert", "bin/pro", "bin/kbmira", "bin/evaluator"],
    "decode": ["bin/moses"],
}  # fmt: skip
# On long sentences MIRA needs a start of the right length and small steps, or it diverges. On short ones, those lose.
_LONG_SENTENCE = 20
_SMALL_STEPS = " -C 0.0001 --model-bg"
# Moses's extractor has a --filter, but aborts on closing it. So this runs the decoder, and joins subwords in its lists.
_JOINING_DECODER = """#!/bin/sh
{moses} "$@" || exit
for list in run*.best*.out; do
  [ ! -f "$list" ] || perl -pi -e {joining} "$list" || exit
done
"""
_WORD_PENALTY = re.compile(r"(?m)^(WordPenalty0= *)(\S+)")
_SAMPLE_LINES = 200
_FIRST_STEP = -0.5  # a lower penalty gives more words


def giza_programs(folder: str) -> list[str]:
    other_name = os.path.join(folder, "snt2cooc")
    counter = other_name if os.path.exists(other_name) else f"{other_name}.out"
    return [os.path.join(folder, "GIZA++"), os.path.join(folder, "mkcls"), counter]


class Moses(NamedTuple):
    top: str
    threads: int
    decoder_flags: Sequence[str]
    has_subwords: bool  # which are joined for scoring

    def programs(self, job: str) -> list[str]:
        return [os.path.join(self.top, name) for name in _PROGRAMS[job]]

    def binarise(self, arpa: str, output: str) -> None:
        self._run("bin/build_binary", arpa, output)

    def train(self, *arguments: str) -> None:
        """The corpus's files end in `.src` and `.tgt`."""
        train(self.top, ["-f", "src", "-e", "tgt", "-cores", str(self.threads), *arguments], "giza")

    def filter(self, config: str, text: str, folder: str) -> None:
        self._run(_FILTER, folder, config, text)
        for copy in Path(folder).glob("input.*"):  # of the text, named after the script's process
            copy.unlink()

    def prepare_tuning(self, folder: str, source: str, reference: str, output: str) -> None:
        """Write the `moses.ini` of `folder` as tuning should start from it."""
        config = Path(folder, "moses.ini").read_text(encoding="utf-8")
        if _is_long(reference):
            config = with_fitted_penalty(config, self.top, folder, source, reference, self.threads, self.decoder_flags)
        Path(output).write_text(config, encoding="utf-8")

    def tune(self, config: str, source: str, reference: str, folder: str, seed: int, flags: Sequence[str]) -> None:
        """The tuned weights are in the `moses.ini` of `folder`."""
        # The script asks for its folder's real path, so if that is behind a link, it works elsewhere.
        parent = os.path.dirname(folder)
        with scratch_folder(parent if parent == os.path.realpath(parent) else None) as scratch:
            self._run(
                _MERT, source, reference, self._tuned_decoder(scratch), config, "--working-dir", f"{scratch}/tuning",
                "--mertdir", f"{self.top}/bin", "--no-filter-phrase-table",
                "--batch-mira-args", f"-r {seed}{_SMALL_STEPS if _is_long(reference) else ''}",
                "--decoder-flags", shlex.join(["-threads", str(self.threads), "-v", "0", *self.decoder_flags]), *flags,
            )  # fmt: skip
            shutil.move(f"{scratch}/tuning", folder)

    def _tuned_decoder(self, scratch: str) -> str:
        moses, script = f"{self.top}/bin/moses", Path(scratch, "moses")
        if not self.has_subwords:
            return moses
        joining = shlex.quote(f"s'{BEFORE_SUBWORD}''g")
        text = _JOINING_DECODER.format(moses=shlex.quote(moses), joining=joining)
        script.write_text(text, encoding="utf-8", errors="surrogateescape")
        script.chmod(0o755)
        return str(script)

    def decoder(self, config: str) -> MosesDecoder:
        return MosesDecoder(self.top, config, self.decoder_flags, self.threads)

    def _run(self, program: str, *arguments: str) -> None:
        command = [os.path.join(self.top, program), *arguments]
        print(f"+ {shlex.join(command)}")
        if status := run_program(command, {}):
            raise ReorderError(f"{os.path.basename(program)} failed with status {status}")


@dataclass
class FilteringDecoder:
    """Decodes with tables that it first filters for the text, so it is best given all the text at once."""

    moses: Moses
    trained: str  # the `moses.ini` of the whole tables
    tuned: str

    can_fork = False
    chunk_bytes = ANY_NUMBER

    def decode(self, block: Block, forced: Sequence[Constraints]) -> list[Decoded]:
        with scratch_folder(PlainPaths().folder(tempfile.gettempdir())) as folder:
            Path(text := f"{folder}/text").write_text(escape_markup(block.data.decode()), encoding="utf-8")
            self.moses.filter(self.trained, text, f"{folder}/filtered")
            config = with_weights(f"{folder}/filtered/moses.ini", self.tuned)
            Path(folder, "moses.ini").write_bytes(os.fsencode(config))
            with closing(self.moses.decoder(f"{folder}/moses.ini")) as decoder:
                return decoder.decode(block, forced)

    def close(self) -> None:
        pass


def _is_long(reference: str) -> bool:
    lengths = [len(line.split()) for line in read_lines(reference)]
    return sum(lengths) > _LONG_SENTENCE * len(lengths)


def with_fitted_penalty(
    config: str, moses: str, folder: str, source: str, reference: str, threads: int, flags: Sequence[str]
) -> str:
    """Set the word penalty in `config`, the text of the `moses.ini` in `folder`, to match the references' length.

    If long sentences start a tenth too short, MIRA overshoots to five times their length, and does not recover.
    """
    sources, references = list(read_lines(source)), list(read_lines(reference))
    sample = slice(None, None, max(1, len(sources) // _SAMPLE_LINES))
    wanted = sum(len(line.split()) for line in references[sample])

    def length_ratio(penalty: float) -> float:
        overwrite = ["-weight-overwrite", f"WordPenalty0= {penalty}"]
        with closing(MosesDecoder(moses, f"{folder}/moses.ini", [*flags, *overwrite], threads)) as decoder:
            decoded = decoder.decode(Block.of(sources[sample]), [()] * len(sources[sample]))
        ratio = sum(len(join_subwords(" ".join(one.tokens)).split()) for one in decoded) / max(wanted, 1)
        print(f"word penalty {penalty}: length ratio {ratio:.3f}", file=sys.stderr)
        return ratio

    return _WORD_PENALTY.sub(
        lambda found: f"{found[1]}{weight_for_length(float(found[2]), length_ratio, _FIRST_STEP)}", config
    )
