"""Compression and byte-order marks."""

import bz2
import gzip
import io
import lzma
import random
import re
from contextlib import suppress

import pytest
from support import CASES, lines_from, stream

import reordertools as rt
from reordertools.base.io import decoding
from reordertools.base.io.blocks import LineReader, read_blocks, read_lines
from reordertools.base.io.output import open_output

zstd = decoding.zstd()
LINES = [f"line {number} of {number * 7919 % 1000}" for number in range(500)]
HALVES = ["".join(f"{line}\n" for line in half).encode() for half in (LINES[:250], LINES[250:])]
MARK = "\ufeff".encode()


def zstd_frame(data, options=None):
    compressor = zstd.ZstdCompressor(options={zstd.CompressionParameter.checksum_flag: 1, **(options or {})})
    return compressor.compress(data) + compressor.flush()


COMPRESSORS = {"gz": gzip.compress, "bz2": bz2.compress, "xz": lzma.compress, "zst": zstd_frame}


class Trickle(io.BytesIO):
    """A pipe that gives few bytes at a time."""

    def __init__(self, data, most=11):
        super().__init__(data)
        self.most = most

    def read1(self, size):
        return super().read1(min(size, self.most))


@pytest.mark.parametrize("kind", COMPRESSORS)
@pytest.mark.parametrize("padding", [0, 4, 600_000])
def test_all_streams_of_a_file_are_read(kind, padding):
    data = b"".join(COMPRESSORS[kind](half) + bytes(padding) for half in HALVES)
    assert list(read_lines(stream(data))) == list(read_lines(Trickle(data))) == LINES


@pytest.mark.parametrize("library", [bz2, lzma])
def test_the_standard_librarys_files_would_lose_a_later_stream(library):
    """This is why we join the streams ourselves."""
    first, second = map(library.compress, HALVES)
    damaged = first + b"?" + second[1:]
    assert library.open(io.BytesIO(damaged)).read() == HALVES[0]
    with pytest.raises(rt.InputError, match="damaged"):
        list(read_lines(stream(damaged)))


@pytest.mark.parametrize("kind", COMPRESSORS)
def test_damage_in_a_later_stream_or_its_loss_is_never_the_end_of_the_file(kind):
    first, second = map(COMPRESSORS[kind], HALVES)
    flipped = [second[:at] + bytes([second[at] ^ 0x10]) + second[at + 1 :] for at in range(40)]
    refused = 0
    for rest in (*flipped, *(second[:at] for at in range(1, 40)), second + b"stray text"):
        try:
            assert list(read_lines(stream(first + rest))) == LINES  # a header has bytes that mean nothing
        except rt.InputError as error:
            refused += bool(re.search("damaged|cut short", error.cause))
    assert refused > 70


@pytest.mark.parametrize("kind", COMPRESSORS)
def test_a_flipped_bit_in_our_output_never_gives_other_text(kind, tmp_path):
    with open_output(path := tmp_path / f"out.{kind}") as output:
        output.write(b"".join(HALVES))
    data, chance = path.read_bytes(), random.Random(1)
    for _ in range(100):
        at = chance.randrange(16, len(data) - 16)
        damaged = data[:at] + bytes([data[at] ^ 1 << chance.randrange(8)]) + data[at + 1 :]
        with suppress(rt.InputError):  # a few bits mean nothing
            assert list(read_lines(stream(damaged))) == LINES


def test_zstandard_with_a_long_window_or_a_skippable_frame():
    assert list(read_lines(stream(zstd_frame(HALVES[0], {zstd.CompressionParameter.window_log: 30})))) == LINES[:250]
    assert list(read_lines(CASES / "exports" / "pzstd.tsv.zst"))[-1] == "Good morning\tGuten Morgen"


def test_marks_at_the_start_of_a_line_are_dropped_however_the_bytes_arrive():
    chance = random.Random(1)
    for _ in range(2000):
        data = b"".join(chance.choices([MARK, MARK, b"\n", b"\n", b" ", b"a", "ｱ".encode()], k=8))
        lines = [(line, line.lstrip("\ufeff")) for line in data.decode().removeprefix("\ufeff").split("\n")]
        expected = "\n".join(line if bare.startswith(" ") else bare for line, bare in lines)
        found = read_lines(Trickle(data, chance.randint(1, 5)))
        assert list(found) == (expected.removesuffix("\n").split("\n") if expected else [])


def test_a_mark_that_is_a_token_keeps_its_links():
    pasted = stream("a\tx\t0-0\n\ufeff b\ty\t1-0\n")
    assert lines_from(rt.extract_tuples, rt.AlignedCorpus(file=pasted))[1].endswith("b|y")


def test_a_models_file_keeps_a_mark_that_is_part_of_a_word():
    (block,) = read_blocks(LineReader(stream("a 1\n\ufeffa 2\n"), keeps_marks=True))
    assert block.lines() == ["a 1", "\ufeffa 2"]
