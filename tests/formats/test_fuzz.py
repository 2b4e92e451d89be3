"""Every reader, given damaged input, ends in a result or in our own error."""

import gzip
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import DATA, lines_from, stream
from test_conllu import TREE

import reordertools as rt
from reordertools.formats._text import parse_text
from reordertools.formats.blocks import Block
from reordertools.lm.arpa import load_arpa

pytestmark = pytest.mark.filterwarnings("ignore::reordertools.ReorderWarning")

PIECES = [
    *(
        b"",
        b" ",
        b"\t",
        b"\n",
        b"\r\n",
        b"\n\n",
        b"-",
        b".",
        b"0",
        b"1",
        b"2",
        b"7",
        b"99999999999999999999",
        b"_",
        b"#",
    ),
    *(
        b"|||",
        b"|",
        b"({",
        b"})",
        b"NULL",
        b"\xff",
        b"\0",
        b"\xe2\x80\xa8",
        b"\xef\xbb\xbf",
        b"\xc2\xb2",
        b"nan",
        b"<s>",
    ),
]
PASTED = b"a b c\tx y z\t0-1 1-0 2-2\nd ||| w v ||| 0-0 0-1\n"
FORWARD = (
    b"# Sentence pair (1) x\nx y\nNULL ({ }) a ({ 2 }) b ({ 1 })\n# Sentence pair (2) x\nz\nNULL ({ 1 }) c ({ })\n"
)
REVERSE = (
    b"# Sentence pair (1) x\na b\nNULL ({ }) x ({ 2 }) y ({ 1 })\n# Sentence pair (2) x\nc\nNULL ({ }) z ({ 1 })\n"
)
ARPA = (
    b"\\data\\\nngram 1=4\nngram 2=2\nngram 3=1\n\n"
    b"\\1-grams:\n-1\t<unk>\t0\n0\t<s>\t-0.3\n-0.5\t</s>\n-0.5\ta\t-0.3\n\n"
    b"\\2-grams:\n-0.2\t<s> a\t-0.3\n-0.2\ta </s>\n\n\\3-grams:\n-0.1\t<s> a </s>\n\n\\end\\\n"
)


def every_source_model(file):
    for model, format in (("full", "conllu"), ("limited", "order"), ("collins", "text")):
        lines_from(rt.reorder_source, stream(file.getvalue()), model=model, format=format, heads="function")
    lines_from(rt.reorder_source, stream(file.getvalue()), model=DATA / "preorderer-v1-trees.model")
    lines_from(rt.show, trees=file, format="svg")


def every_counter(file):
    models = ["wbe-mslr-fe", "hierbackoff-mslr-f", "phrase-msd-fe", "graph-msd-fe"]
    rt.build_tables(rt.AlignedCorpus(file=file), {model: stream("") for model in models}, smoothing="0.5u")


READERS = {
    "conllu": (TREE.encode() * 2, every_source_model),
    "table": (PASTED, every_counter),
    "tuples": (
        PASTED,
        lambda file: lines_from(rt.extract_tuples, rt.AlignedCorpus(file=file), method="regular"),
    ),
    "show": (PASTED, lambda file: lines_from(rt.show, rt.AlignedCorpus(file=file), format="html")),
    "check": (PASTED, lambda file: rt.check_corpus(rt.AlignedCorpus(file=file))),
    "gzip": (gzip.compress(PASTED, mtime=0), every_counter),
    "utf-16": (PASTED.decode().encode("utf-16"), every_counter),
    "one giza file": (FORWARD, every_counter),
    "two giza files": (
        FORWARD,
        lambda file: lines_from(rt.build_table, rt.AlignedCorpus(giza=(file, stream(REVERSE)))),
    ),
    "fast_align": (
        b"0-1 1-0\n0-0\n",
        lambda file: lines_from(rt.align, fast_align=(file, stream("0-1 1-1\n\n"))),
    ),
    "links": (b"0-1 1-0\n0-0\n", rt.score_order),
    "orders": (
        b"2 0 1\n0\n",
        lambda file: lines_from(rt.permute, stream("a b c\nd\n"), order=file, inverse=True),
    ),
    "text": (b"a|1 b|2\nc|3\n", lambda file: lines_from(rt.estimate_lm, file, factor=1)),
    "translate": (
        b"wij nemen de wet aan\n.\n",
        lambda file: lines_from(rt.translate, DATA / "ngram-v1", file, n_best=3),
    ),
    "weights": (
        b"1\n0.5\n",
        lambda file: lines_from(rt.build_table, rt.AlignedCorpus(file=stream(PASTED)), instance_weights=file),
    ),
    "arpa": (ARPA, lambda file: load_arpa(file).scores(parse_text(Block.of(["a a b", ""])))),
}


@pytest.mark.parametrize("reader", READERS)
def test_the_undamaged_input_is_read(reader):
    data, read = READERS[reader]
    try:
        read(stream(data))
    except rt.ReorderError as error:
        pytest.fail(f"the fuzzing would test only this error: {error}")


@pytest.mark.parametrize("reader", READERS)
@settings(max_examples=250)
@given(
    edits=st.lists(st.tuples(st.integers(0, 999), st.integers(0, 3), st.sampled_from(PIECES)), min_size=1, max_size=4)
)
def test_damaged_input_gives_a_result_or_our_error(reader, edits):
    data, read = READERS[reader]
    for place, removed, piece in edits:
        at = place % (len(data) + 1)
        data = data[:at] + piece + data[at + removed :]
    with suppress(rt.InputError):
        read(stream(data))
