"""`reordertools translate`: tokenise, reorder, decode, and give ordinary text back."""

import io
import os
from functools import partial
from pathlib import Path
from typing import Self

from reordertools import defaults
from reordertools.errors import warn
from reordertools.formats.blocks import Block, LineReader, read_blocks
from reordertools.formats.output import open_output
from reordertools.formats.overwrites import Several, refuse_overwrites
from reordertools.formats.streams import File, as_sentences
from reordertools.moses.decoder import MosesDecoder
from reordertools.ngram import folder as ngram_folder
from reordertools.ngram.decoding import CHUNK_BYTES, best_lines, new_search
from reordertools.runtime.files import StrPath
from reordertools.runtime.workers import Workers, job_count
from reordertools.system.folder import DECODER, DESCRIPTION, read_description, truecaser_path
from reordertools.system.preordering import Preorder
from reordertools.text.conversion import convert_block, to_text, to_tokens
from reordertools.text.rawness import first_raw
from reordertools.text.truecasing import Truecaser


class Translator:
    """The system that `reordertools experiment` kept, loaded once. It takes text of the kind that its corpus had.

    If Moses is its decoder, that is looked for in `moses`, then in $MOSES, then where it was in the experiment.
    Moses then runs until `close()`, or the end of a `with` block.
    """

    def __init__(self, model: StrPath, *, moses: StrPath | None = None, jobs: int | None = None) -> None:
        folder = os.path.abspath(model)
        if os.path.exists(os.path.join(folder, "system", DESCRIPTION)):  # the experiment's own folder
            folder = os.path.join(folder, "system")
        described = read_description(folder)
        self._folder, self._jobs = folder, job_count(jobs)
        self._to_tokens = self._to_text = None
        if described.is_raw:
            truecasers = {side: Truecaser.load(truecaser_path(folder, side)) for side in described.truecased}
            self._to_tokens = to_tokens(described.languages["src"], truecasers.get("src"))
            self._to_text = to_text(described.languages["tgt"], truecasers.get("tgt"))
        self._preorder = described.preordering and Preorder(folder, described.preordering)
        self._moses = None
        decoder = os.path.join(folder, DECODER)
        if described.moses:
            top = os.fspath(moses or os.environ.get("MOSES") or described.moses)
            self._moses = MosesDecoder(top, decoder, described.moses_flags, self._jobs)
            self._decode = partial(self._moses.translate, is_escaped=described.is_raw)
        else:
            tuned = ngram_folder.read_description(decoder)
            self._decode = partial(best_lines, new_search(ngram_folder.load_model(decoder, tuned), tuned.search, 1))

    def translate(self, sentences: File) -> list[str]:
        """One translation for each sentence."""
        output = io.StringIO()
        self.translate_file(as_sentences(sentences, "<sentences>"), output)
        return output.getvalue().split("\n")[:-1]

    def translate_file(self, input: File = "-", output: File = "-", *, encoding: str = defaults.ENCODING) -> None:
        """Write one line for each line; at a terminal, as soon as it is typed."""
        refuse_overwrites({"text": input, "system": Several(Path(self._folder).rglob("*"))}, {"text": output})
        lines = LineReader(input, encoding)
        if not self._to_tokens and (raw := first_raw([lines])):
            warn(
                f"{lines.name}: the text looks {raw[1].kind}, but the system learned from prepared text; "
                "prepare it as the corpus was, perhaps with reorder-tokenize"
            )
        # Moses has threads of its own, and each worker would load its own parser at every call.
        is_alone = lines.typed or self._moses or (self._preorder and self._preorder.parses)
        with open_output(output) as out, Workers(1 if is_alone else self._jobs) as workers:
            for text in workers.map(self._translate_block, read_blocks(lines, size=CHUNK_BYTES)):
                out.write(text)

    def _translate_block(self, block: Block) -> bytes:
        if self._to_tokens:
            block = convert_block(self._to_tokens, block)
        if self._preorder:
            block = self._preorder.apply(block)
        block = block._replace(data=self._decode(block))
        return convert_block(self._to_text, block).data if self._to_text else block.data

    def close(self) -> None:
        """Stop Moses, if it is the decoder."""
        if self._moses:
            self._moses.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()
