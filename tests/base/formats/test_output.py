import gzip
import subprocess
import sys

import pytest

import reordertools as rt
from reordertools.base.io.output import open_output

WRITE_SHORT_FILES = """
import hashlib, random
from reordertools.base.io.output import _member
chance = random.Random(1)
openings = (chance.randbytes(4).hex() for _ in range(5000))
texts = (f"{word} {chance.randbytes(20).hex()} {word[2:]} {word} " * 8 for word in openings)
print(hashlib.sha256(b"".join(_member(text.encode()) for text in texts)).hexdigest())
"""


def test_gzip_has_the_same_bytes_wherever_a_process_lies_in_memory():
    assert len({subprocess.check_output([sys.executable, "-Pc", WRITE_SHORT_FILES]) for _ in range(8)}) == 1


def test_any_text_is_gzipped_so_that_it_needs_no_dictionary(tmp_path):
    text = "".join(map(chr, [*range(0xD800), *range(0xE000, 0x11000)])).encode() * 3
    with open_output(tmp_path / "text.gz") as out:
        out.write(text)
    assert gzip.decompress((tmp_path / "text.gz").read_bytes()) == text
    with pytest.raises(rt.ReorderError, match="only UTF-8"), open_output(tmp_path / "other.gz") as out:
        out.write(b"abc\xffabc")
