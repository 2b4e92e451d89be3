"""Files as people save them give the clean file's result, or one line that names the cause."""

import bz2
import gzip
import lzma
import resource
import subprocess

import pytest
from support import DATA, EXAMPLES, command, lines_from, refusal, run, stream

import reordertools as rt
from reordertools.base.io.decoding import zstd

pytestmark = pytest.mark.filterwarnings("ignore::reordertools.ReorderWarning")

SAVED = {
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "bom": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "utf-16-be": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "no last newline": lambda text: text.rstrip("\n").encode(),
    "cat of marked files": lambda text: "".join(f"\ufeff{line}" for line in text.splitlines(True)).encode(),
    "cat of utf-16": lambda text: b"".join(line.encode("utf-16") for line in text.splitlines(True)),
    "spaces": lambda text: text.replace(" ", "  ").replace("\n", " \n").encode(),
    "gzip": lambda text: gzip.compress(text[:99].encode()) + gzip.compress(text[99:].encode()),
    "bzip2": lambda text: bz2.compress(text.encode()),
    "xz of utf-16": lambda text: lzma.compress(text.encode("utf-16")),
}


def corpus(source, target, links):
    return rt.AlignedCorpus(source=source, target=target, links=links)


JOBS = {
    "source": (["test.nl.conllu"], lambda trees: lines_from(rt.reorder_source, trees, model="full")),
    "tuples": (
        ["test.nl", "test.en", "test.links"],
        lambda *files: lines_from(rt.extract_tuples, corpus(*files)),
    ),
    "table": (
        ["test.nl", "test.en", "test.links"],
        lambda *files: lines_from(rt.build_table, corpus(*files)),
    ),
    "phrases": (
        ["test.nl", "test.en", "test.links"],
        lambda *files: lines_from(rt.build_phrase_table, corpus(*files)),
    ),
    "align": (["en-nl.A3.final", "nl-en.A3.final"], lambda *files: lines_from(rt.align, giza=files)),
    "one giza file": (
        ["en-nl.A3.final"],
        lambda file: lines_from(rt.extract_tuples, rt.AlignedCorpus(file=file)),
    ),
    "lm": (["test.en"], lambda text: lines_from(rt.estimate_lm, text)),
    "score": (["test.links"], rt.score_order),
    "compare": (["test.en", "dev.en"], lambda a, b: rt.compare_translations([a], [b], resamples=10)),
}


@pytest.mark.parametrize("way", SAVED)
@pytest.mark.parametrize("job", JOBS)
def test_the_examples_saved_another_way_give_the_same_result(job, way):
    names, function = JOBS[job]
    texts = [(EXAMPLES / name).read_text() for name in names]
    assert function(*(stream(SAVED[way](text)) for text in texts)) == function(*map(stream, texts))


@pytest.mark.parametrize("tool", ["source", "tuples", "table"])
def test_an_empty_file_gives_an_empty_one(tool, tmp_path):
    run(tool, "-o", tmp_path / "out.gz")
    assert subprocess.run(["gzip", "-dc", tmp_path / "out.gz"], capture_output=True, check=True).stdout == b""


@pytest.mark.parametrize(("ending", "read"), [("gz", gzip), ("bz2", bz2), ("xz", lzma), ("zst", zstd())])
def test_output_is_compressed_as_its_name_says_and_reads_back_through_a_pipe(ending, read, tmp_path):
    trees = (EXAMPLES / "train.nl.conllu").read_bytes() * 20
    run("source", "--format", "conllu", "--model", "readoff", "-o", tmp_path / f"out.{ending}", input=trees)
    packed = (tmp_path / f"out.{ending}").read_bytes()
    assert read.decompress(packed) == trees
    assert run("source", input=packed).stdout == run("source", input=trees).stdout
    assert "cut short" in refusal("source", input=packed[: len(packed) // 2])


def test_only_ascii_spaces_and_line_feeds_separate():
    tokens = ["a\u2028b", "c\u0085d", "e\x0cf", "g\u00a0h", "&apos;", "i|NN", "j\tk"]
    order = stream("6 5 4 3 2 1 0")
    assert lines_from(rt.permute, stream(" ".join(tokens)), order=order) == [" ".join(tokens[::-1])]


def test_other_encodings_need_the_flag(tmp_path):
    text = "a\tx\t0-0\nmädchen\tgirl\t0-0\n"
    assert refusal("tuples", input=text.encode("latin-1")).startswith("<stdin>:2: byte 0xe4 is not UTF-8; name the")
    assert run("tuples", "--encoding", "latin-1", input=text.encode("latin-1")).out == "a|x\nmädchen|girl\n"
    assert "--encoding utf-16-le" in refusal("tuples", input=text.encode("utf-16-le"))
    assert refusal("tuples", "--encoding", "ascii", input=text).startswith("<stdin>:2: the text is not ascii")
    assert "carriage returns" in refusal("lm", input="a\rb\r")
    assert (
        refusal("lm", tmp_path / "nothing")
        == f"{tmp_path}/nothing: cannot read: No such file or directory; check the path"
    )
    run("lm", "--encoding", "rot13", status=2)


@pytest.mark.parametrize("links", ["1-0 0-1 0-1", "0?1 1p0", "0-1 1-0\t-3", "0-1 1-0 -12.5", "0-1  1-0 ||| 1e-5 "])
def test_links_as_aligners_write_them(links):
    assert lines_from(rt.extract_tuples, corpus(stream("a b"), stream("x y"), stream(links))) == ["b|x a|y"]


@pytest.mark.parametrize(
    ("links", "message"),
    [
        (
            "0-0 2-1",
            "the link 2-1 is out of range for 2 source and 3 target words; the links would fit swapped",
        ),
        (
            "1-1 2-3",
            "the link 2-3 is out of range for 2 source and 3 target words; the links would fit if counted from 1",
        ),
        ("0-0 7-7", "the link 7-7 is out of range for 2 source and 3 target words; check that"),
        ("0-0 1", "'1' is not a link"),
        ("0:0", "'0:0' is not a link"),
        ("0-99999999999999999999", "the link '0-99999999999999999999' is beyond any sentence"),
    ],
)
def test_bad_links_name_the_likely_cause(links, message):
    assert refusal("tuples", input=f"a\tx\t\na b\tx y z\t{links}\n").startswith(f"<stdin>:2: {message}")


@pytest.mark.parametrize("tool", ["table", "tuples"])
@pytest.mark.parametrize("between", ["\t", " ||| "])
@pytest.mark.parametrize("score", ["0.912", "-3", "1e-05", "nan"])
def test_a_column_of_scores_is_not_taken_for_links(tool, between, score):
    line = refusal(tool, input=between.join(["das haus", "the house", score]))
    assert line.startswith(f"<stdin>:1: '{score}' is a number, not links")


@pytest.mark.parametrize("links", ["0-0\t0.5\n\t0.1", "0-0 ||| 0.5\n ||| 0.1", "0-0 0.5\n0.1"])
def test_a_pair_without_links_may_still_have_its_score(links):
    assert lines_from(rt.extract_tuples, corpus(stream("a\nb"), stream("x\ny"), stream(links))) == ["a|x", "b|y"]


@pytest.mark.parametrize("format", ["text", "order", "conllu"])
def test_text_in_columns_is_not_reordered(format):
    model = DATA / "preorderer-v1-text.model"
    line = refusal("source", "--model", model, "--format", format, input="wij gaan\nwij gaan\twe go\n")
    assert line.startswith("<stdin>:2: the line has a tab")


def test_files_of_unequal_length_leave_an_earlier_output_as_it_was(tmp_path):
    (tmp_path / "out").write_text("earlier")
    files = ["--source", EXAMPLES / "train.nl", "--target", "-", "--links", EXAMPLES / "train.links"]
    target = "".join((EXAMPLES / "train.en").read_text().splitlines(keepends=True)[:-1])
    line = refusal("table", *files, "-o", tmp_path / "out", "--temp-dir", tmp_path, input=target)
    assert line.startswith(f"<stdin>:400: the file has 399 lines, but {EXAMPLES}/train.nl has 400 lines")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("out", "earlier")]


def test_the_first_fault_is_reported_at_any_number_of_jobs():
    text = b"a\tx\t0-0\n" * 40_000 + b"a\tx\t5-5\n" + b"a\tx\t0-0\n" * 40_000 + b"\xff\n"
    assert {refusal("tuples", "-j", jobs, input=text)[:14] for jobs in (1, 4)} == {"<stdin>:40001:"}


@pytest.mark.parametrize("tool", ["source", "tuples", "lm"])
def test_an_endless_line_is_refused_under_a_cap_on_memory(tool):
    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (400 << 20, 400 << 20))

    with subprocess.Popen(["bash", "-c", "yes | tr -d '\\n'"], stdout=subprocess.PIPE) as endless:
        result = subprocess.run(command(tool), stdin=endless.stdout, capture_output=True, text=True, preexec_fn=cap)
    assert result.returncode == 1
    assert "<stdin>:1: the line is longer than the limit of 16 MiB" in result.stderr


def test_check_reports_each_kind_with_its_lines():
    rows = [
        "a\tx\t0-0",
        "a\tx\t0-3",
        "a |||\t<s>\t0-0",
        "\tx\t",
        "a\u00a0b\tx\t",
        "a " * 101 + "\tx\t0-0",
        "a",
        "a\tx\tno",
    ]
    report = rt.check_corpus(rt.AlignedCorpus(file=stream("\n".join(rows))))
    assert report.pairs == 8
    assert {finding.kind: finding.lines for finding in report.findings} == {
        "bad line": (7,), "bad links": (2, 8), "token |||": (3,), "reserved word": (3,), "special characters": (3,),
        "unusual spaces": (5,), "empty side": (4,), "too long": (6,), "length ratio": (6,), "no links": (5,),
    }  # fmt: skip
    assert "error: bad links: 2 lines (2, 8)" in run("check", input="\n".join(rows), status=1).out
    assert run("check", "--giza", EXAMPLES / "en-nl.A3.final", EXAMPLES / "nl-en.A3.final").out.endswith(
        "no problems\n"
    )
    unequal = run("check", "--source", EXAMPLES / "train.nl", "--target", EXAMPLES / "dev.en", status=1).out
    assert "has 50 lines, but" in unequal
