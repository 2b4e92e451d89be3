"""`reorder-align`: run the built-in aligner, or symmetrise the two directions of another."""

import io
from functools import partial
from itertools import chain, islice
from typing import Any, BinaryIO

from reordertools.base import options
from reordertools.base.declarations import checked
from reordertools.base.errors import OptionError, warn
from reordertools.base.formats._links import Links, parse_links
from reordertools.base.formats._text import parse_text
from reordertools.base.formats.links import links_reader
from reordertools.base.io.blocks import Block, LineReader, Reader, read_together
from reordertools.base.io.output import Output, Several, open_output, refuse_overwrites
from reordertools.base.io.streams import File, StrPath, as_sentences
from reordertools.base.io.temporary import scratch_folder
from reordertools.base.runtime.workers import Workers, parse_size
from reordertools.text.corpora.pairs import open_pairs
from reordertools.text.rawness import warn_if_raw
from ._symmetrise import symmetrise
from .corpus import AlignedCorpus, GizaLayout, files_of, open_aligned
from .encoder import open_encoder

_PAIRS_JUDGED = 200
_CLEARLY_MORE, _FEW_LINKS = 1.2, 10


@checked(options.ALIGN)
def align(
    output: File = "-",
    *,
    giza: tuple[File, File] | None = None,
    fast_align: tuple[File, File] | None = None,
    source: File | None = None,
    target: File | None = None,
    pairs: File | None = None,
    aligner: str = options.ALIGNER.default,
    heuristic: str | None = None,
    model: StrPath | BinaryIO | None = None,
    save_model: File | None = None,
    scores: File | None = None,
    factor: int | None = None,
    encoding: str = options.ENCODING.default,
    memory: int | str = options.MEMORY.default,
    temp_dir: StrPath | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
    line_buffered: bool = False,
    src: str | None = None,
    tgt: str | None = None,
    format: str = options.ALIGN_FORMAT.default,
    subwords: tuple[File, File] | None = None,
    links: File | None = None,
    encoder: StrPath | None = None,
) -> None:
    """Write the word alignment: one line of links for each sentence pair.

    The pairs are `source` and `target`, or one file of `pairs` with a tab or ` ||| ` in each line. The built-in
    aligner trains on them, and can write its model to `save_model`. Given a saved `model`, it only aligns.
    Given both, it continues training on the pairs, and saves a model of the old ones and the new.
    A model for other languages, or for the other direction, is refused.
    Its two directions choose the links together. With a `heuristic`, they are symmetrised as by Moses's symal instead.
    The file `scores` gets a number for each pair, which is higher for a likelier translation.
    With a pretrained `encoder`, which is a name on the Hugging Face hub or a folder, it also uses that encoder's
    vectors. A saved model records its encoder.

    With the languages `src` and `tgt`, raw text is tokenised first. The `format` `json` has each pair's tokens, their
    offsets in raw text, and the links with their probabilities. `subwords` are the two sides as another tool split
    them, and the links are then between those subwords. With `subwords`, you may give `links` between the words, and
    the aligner is then not run.

    Other aligners' directions are always symmetrised, by default with grow-diag-final-and. They come from `giza`
    (forward and reverse `A3.final` files, checked against `source` and `target` if those are given), from
    `fast_align` (forward and reverse link files, both source first), or from `aligner="eflomal"`.
    """
    texts = [file for file in (source, target) if file is not None]
    if len(texts) == 1 or [pairs is not None, bool(fast_align), bool(giza or texts)].count(True) != 1:
        raise OptionError(
            "give one of: a file of pairs, --source and --target, --giza FORWARD REVERSE, --fast-align FORWARD REVERSE"
        )
    if (giza or fast_align) and aligner != options.ALIGNER.default:
        raise OptionError("--giza and --fast-align join links that are made already, so they take no --aligner")
    is_built_in = aligner == "builtin" and not giza and not fast_align
    if any(file is not None for file in (model, save_model, scores, encoder)) and not is_built_in:
        raise OptionError("--encoder, --scores, --model and --save-model are for the built-in aligner")
    if encoder is not None and model is not None and save_model is None:
        raise OptionError("a model has the encoder that it learned with, or none; to add one, give --save-model too")
    if (src is None) != (tgt is None):
        raise OptionError("--src and --tgt go together")
    keeps_text = src is not None or format != options.ALIGN_FORMAT.default or subwords is not None
    if keeps_text and not is_built_in:
        raise OptionError("--src, --tgt, --format json and --subwords are for the built-in aligner, or for --links")
    if links is not None and (
        not subwords or format == "json" or any(x is not None for x in (model, save_model, scores, heuristic, encoder))
    ):
        raise OptionError("--links are only turned into links between --subwords, so they take no aligner's options")
    if line_buffered and (model is None or save_model is not None):
        raise OptionError("training reads all the pairs first, so --line-buffered needs --model, and no --save-model")
    budget = parse_size(memory)
    corpus = AlignedCorpus(file=pairs, giza=giza, source=source, target=target, links=links, encoding=encoding)
    inputs = {"links": Several(fast_align)} if fast_align else {**files_of(corpus), "model": model}
    written = {"links between subwords" if subwords else "links": output, "model": save_model, "scores": scores}
    refuse_overwrites(inputs | {"subwords": Several(subwords or ())}, written)
    texts = texts if pairs is None else [pairs]
    if is_built_in:
        # These bring NumPy, which symmetrising need not wait for.
        from .agreement.aligning import workers_for
        from .builtin import BuiltIn

        pretrained = None if encoder is None else open_encoder(encoder)
        with workers_for(budget, jobs, scheduler, line_buffered) as workers:
            others: list[Reader] = [LineReader(file, encoding, line_buffered=line_buffered) for file in subwords or ()]
            others += [] if links is None else [links_reader(LineReader(links, encoding))]
            languages = None if src is None or tgt is None else (src, tgt)
            aligning = BuiltIn(budget, workers, heuristic, format, factor, languages, others, pretrained, temp_dir)
            reader = open_pairs(texts, encoding, line_buffered=line_buffered)
            aligning.run(reader, model, [output] if scores is None else [output, scores], save_model)
        return
    heuristic = heuristic or options.USUAL_HEURISTIC
    with open_output(output) as out, Workers(jobs, scheduler) as workers:
        if giza:
            _symmetrise_giza(corpus, out, heuristic, workers)
        elif fast_align:
            _symmetrise_files(fast_align, encoding, out, heuristic, workers)
        else:
            from .eflomal import align_both_ways

            reader = open_pairs(texts, encoding)
            warn_if_raw(reader.readers)
            with scratch_folder(temp_dir) as folder:
                sides = ([parse_text(side).factor(factor) for side in chunk] for chunk in reader.batches())
                directions = align_both_ways(sides, folder)
                _symmetrise_files(directions, "utf-8", out, heuristic, workers)


@checked(options.ALIGN)
def align_sentences(
    source: File,
    target: File,
    *,
    heuristic: str | None = None,
    model: StrPath | BinaryIO | None = None,
    save_model: File | None = None,
    jobs: int | None = None,
    encoder: StrPath | None = None,
) -> list[str]:
    """Align lists of tokenised sentences, and return a string of links, such as `"0-0 1-2"`, for each pair."""
    links = io.BytesIO()
    files: dict[str, Any] = {"source": as_sentences(source, "<source>"), "target": as_sentences(target, "<target>")}
    align(links, heuristic=heuristic, model=model, save_model=save_model, jobs=jobs, encoder=encoder, **files)
    return links.getvalue().decode().splitlines()


def _symmetrise_giza(corpus: AlignedCorpus, out: Output, heuristic: str, workers: Workers) -> None:
    reader = open_aligned(corpus, heuristic)
    for lines, cut_short in workers.map(partial(_join_giza, GizaLayout(heuristic=heuristic)), reader.chunks()):
        out.write(lines)
        reader.note_cut_short(cut_short)
    reader.warn()


def _symmetrise_files(files: tuple[File, File], encoding: str, out: Output, heuristic: str, workers: Workers) -> None:
    chunks = read_together([links_reader(LineReader(file, encoding)) for file in files])
    opening = list(islice(chunks, 1))
    for forward, reverse in opening:
        _warn_of_mix_ups(parse_links(forward), parse_links(reverse))

    def symmetrised(chunk: tuple[Block, ...]) -> bytes:
        return symmetrise(parse_links(chunk[0]), parse_links(chunk[1]), heuristic).to_bytes()

    out.write_all(workers.map(symmetrised, chain(opening, chunks)))


def _warn_of_mix_ups(forward: Links, reverse: Links) -> None:
    pairs = [(set(one), set(other)) for one, other in islice(zip(forward, reverse, strict=True), _PAIRS_JUDGED)]
    shared = sum(len(one & other) for one, other in pairs)
    shared_if_turned = sum(len(one & {link[::-1] for link in other}) for one, other in pairs)
    # A forward direction links no target word twice, and a reverse one no source word.
    repeats = [
        [any(len({link[side] for link in links}) < len(links) for links in direction) for side in (0, 1)]
        for direction in zip(*pairs, strict=True)
    ]
    if shared_if_turned > _CLEARLY_MORE * shared + _FEW_LINKS:
        warn(f"{reverse.block.name} fits {forward.block.name} better if turned; write both with the source first")
    elif repeats == [[False, True], [True, False]]:
        warn(f"{forward.block.name} looks like the reverse direction; give the forward file first")


def _join_giza(layout: GizaLayout, chunk: tuple[Block, ...]) -> tuple[bytes, tuple[int, ...]]:
    pairs = layout.in_moses_order(chunk)
    return pairs.links.to_bytes(), pairs.cut_short
