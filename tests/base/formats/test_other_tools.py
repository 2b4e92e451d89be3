"""Files as other programs write them. Those in data/cases are synthetic, and `three.*` is their clean corpus."""

import gzip
import io
import tarfile
import zipfile

import pytest
from support import CASES, EXAMPLES, lines_from, refusal, run, stream

import reordertools as rt

TEXTS = {"source": CASES / "three.de", "target": CASES / "three.en"}
LINKS = (CASES / "three.links").read_text().splitlines()
DROPPED = CASES / "last-dropped.en-de.A3.final", CASES / "last-dropped.de-en.A3.final"
PARTS = sorted(CASES.glob("mgiza.A3.final.part*"))


def tuples(**files):
    return lines_from(rt.extract_tuples, rt.AlignedCorpus(**files))


def findings(**files):
    return {found.kind: found.lines for found in rt.check_corpus(rt.AlignedCorpus(**files)).findings}


CLEAN = tuples(**TEXTS, links=LINKS)


@pytest.mark.parametrize("pairs", ["pairs.bars", "pairs.tsv"])
@pytest.mark.parametrize(
    ("between", "links"), [(" ||| ", "three"), ("\t", "three"), ("\t", "with-ids"), ("\t", "with-lengths")]
)
def test_pairs_beside_links(pairs, between, links):
    columns = ((CASES / name).read_text().splitlines() for name in (pairs, f"{links}.links"))
    assert tuples(file=list(map(between.join, zip(*columns, strict=True)))) == CLEAN


@pytest.mark.parametrize("pairs", ["pairs.bars", "pairs.tsv"])
def test_pairs_alone_are_checked_and_aligned(pairs):
    assert findings(file=CASES / pairs) == {}
    assert lines_from(rt.align, pairs=CASES / pairs) == lines_from(rt.align, **TEXTS)


@pytest.mark.parametrize(
    "label", ["{0}\t", "{1} ", "{1:03} ||| ", "{2}-{3} ||| ", "{2} {3} ||| ", "{2}\t{3}\t", "{0}\t{2}-{3} ||| "]
)
def test_links_after_a_label(label):
    links = [
        label.format(at, at + 1, 4, size) + line for at, (size, line) in enumerate(zip((4, 4, 3), LINKS, strict=True))
    ]
    assert tuples(**TEXTS, links=links) == CLEAN
    links[1] = label.format(1, 2, 4, 4).rstrip()
    assert tuples(**TEXTS, links=links) == tuples(**TEXTS, links=[LINKS[0], "", LINKS[2]])


@pytest.mark.parametrize(
    ("links", "message"),
    [
        (["0\t0-0", "2\t0-0", "1\t0-0"], ":2: the id 2 is not this line's"),
        (["4-4 ||| 0-0", "4-4 ||| 0-0", "3-4 ||| 0-0"], ":3: the lengths 3-4 are not the text's 4-3"),
        (["0\t0-0", "1\t0-0", "0-0"], ":3: the other lines have a number"),
        (["1 1 1 S", "2 9 1 S", "3 1 1 S"], ":2: the link 8-0 is out of range"),
        (["1 1 1 S", "0-0"], ":2: expected the shared-task format"),
    ],
)
def test_labels_are_checked_against_the_text(links, message):
    with pytest.raises(rt.InputError, match=message):
        tuples(**TEXTS, links=links)


def test_links_one_to_a_line():
    file = CASES / "one-a-line.links"
    assert tuples(**TEXTS, links=file) == tuples(**TEXTS, links=file.read_text().splitlines()[::-1]) == CLEAN
    assert tuples(**TEXTS, links=["2 1 1 P 0.9", "2 0 2"]) == tuples(**TEXTS, links=["", "0-0", ""])
    assert rt.score_order(file) == rt.score_order(LINKS)
    for from_one in (False, True):
        assert rt.score_links(LINKS, file, gold_from_one=from_one) == rt.score_links(LINKS, LINKS)


def test_mgizas_parts_are_one_direction():
    whole = run("tuples", CASES / "mgiza.A3.final")
    assert (whole.out.splitlines()[:2], whole.err) == (CLEAN[:2], "")
    assert run("tuples", *PARTS).out == whole.out
    refused = run("align", "--giza", *PARTS, status=1)
    assert "two parts of one MGIZA file" in refused.err
    assert not refused.out
    assert "one direction of GIZA++" in refusal("align", PARTS[0])
    assert "only MGIZA's parts" in refusal("tuples", *TEXTS.values())


def test_a_lost_last_pair_keeps_its_line():
    with pytest.warns(rt.ReorderWarning, match="lacks 1 sentence pair, first number 3"):
        assert tuples(**TEXTS, giza=DROPPED) == tuples(**TEXTS, links=[*LINKS[:2], ""])
    with pytest.warns(rt.ReorderWarning, match="no links from this file"):
        assert lines_from(rt.align, giza=(CASES / "mgiza.A3.final", DROPPED[1]))[2] == "0-0 1-1 2-2"


def test_a_giza_file_that_lost_many_last_pairs_is_refused():
    texts = {side: path.read_text().splitlines() * 5 for side, path in TEXTS.items()}
    with pytest.raises(rt.InputError, match="has 2 sentence pairs, but"):
        tuples(**texts, giza=DROPPED)


@pytest.mark.parametrize("longer", ["source", "target", "links"])
def test_blank_lines_may_end_any_file(longer):
    files = {side: path.read_text().splitlines() for side, path in TEXTS.items()} | {"links": LINKS}
    assert tuples(**files | {longer: [*files[longer], "", " "]}) == CLEAN
    with pytest.raises(rt.InputError, match="has 5 lines"):
        tuples(**files | {longer: [*files[longer], "", "0-0"]})


def ordered(lm):
    return lines_from(rt.order_words, ["tomorrow we arrive"], lm=lm, n_best=2)


def translated(lm, folder):
    rt.train_ngram(rt.AlignedCorpus(**TEXTS, links=LINKS), folder, lm=lm)
    return lines_from(rt.translate, folder, ["wir kommen morgen an"], n_best=1)


@pytest.mark.parametrize("name", ["preamble", "spaces", "rounding"])
def test_other_toolkits_arpa_files(name, tmp_path):
    plain = (CASES / "rounding.arpa").read_text().replace("1.2e-08", "0" if name == "rounding" else "-0.1")
    given = CASES / f"{name}.arpa"
    assert ordered(given) == ordered(stream(gzip.compress(given.read_bytes()))) == ordered(stream(plain))
    assert translated(given, tmp_path / "given") == translated(stream(plain), tmp_path / "plain")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ((CASES / "intermediate.arpa").read_text(), ":1: this is IRSTLM's iARPA.*compile-lm"),
        ((CASES / "rounding.arpa").read_text().replace("1.2e-08", "0.3"), ":15: the log probability 0.3 is positive"),
        ((CASES / "preamble.arpa").read_text().replace("we arrive", "we go"), ":17: a word is not among the unigrams"),
        ("we arrive\n", ":1: this is not an ARPA model"),
    ],
    ids=range(4),
)
def test_a_bad_arpa_file_is_refused_by_every_tool(text, message, tmp_path):
    (tmp_path / "lm").write_text(text)
    for use in (ordered, lambda lm: translated(lm, tmp_path / "model")):
        with pytest.raises(rt.InputError, match=f"lm{message}"):
            use(tmp_path / "lm")


def test_an_arpa_file_may_be_above_kenlms_order(tmp_path):
    orders = range(3, 8)
    text = (CASES / "preamble.arpa").read_text().replace("2=4\n", "2=4\n" + "".join(f"ngram {n}=0\n" for n in orders))
    (tmp_path / "lm").write_text(text.replace("\\end", "".join(f"\\{n}-grams:\n\n" for n in orders) + "\\end"))
    assert ordered(tmp_path / "lm") == ordered(CASES / "preamble.arpa")


def test_what_is_no_text_is_named(tmp_path):
    with zipfile.ZipFile(zipped := io.BytesIO(), "w") as archive:
        archive.write(TEXTS["source"])
    with tarfile.open(fileobj=(packed := io.BytesIO()), mode="w:gz") as archive:
        archive.add(TEXTS["source"])
    for file, kind in ((zipped, "zip"), (packed, "tar")):
        assert refusal("lm", input=file.getvalue()).startswith(f"<stdin>:1: this is a {kind} archive")
    with pytest.raises(rt.InputError, match="a binary KenLM model; give the ARPA file"):
        translated(stream(b"mmap lm http://kheafield.com/code format version 5\n\0\0"), tmp_path)


def test_references_between_tabs(tmp_path):
    file = CASES / "references.tsv"
    columns = list(zip(*(line.split("\t") for line in file.read_text().splitlines()), strict=True))
    with pytest.warns(rt.ReorderWarning, match="read as 2 references"):
        together = rt.compare_translations([columns[1]], [file], resamples=10)
    assert together == rt.compare_translations([columns[1]], columns, resamples=10)
    assert together.systems[0].bleu == pytest.approx(100)
    rt.train_ngram(rt.AlignedCorpus(**TEXTS, links=LINKS), tmp_path)
    with pytest.warns(rt.ReorderWarning, match="read as 2 references"):
        assert rt.tune_ngram(tmp_path, TEXTS["source"], [file], rounds=1).bleu[0] == pytest.approx(100)


def test_an_experiment_on_raw_text_refuses_references_between_tabs(tmp_path):
    for name, file in (("dev.nl", TEXTS["source"]), ("dev.en", CASES / "references.tsv")):
        (tmp_path / name).write_bytes(file.read_bytes())
    options = "--src", "nl", "--tgt", "en", "--raw", "yes", "--dev", "dev"
    result = run("experiment", "--corpus", EXAMPLES / "train", *options, cwd=tmp_path, status=1)
    assert "dev.en:1: the lines have tabs" in result.err


def test_check_reads_on_after_each_fault():
    faulty = CASES / "two-faults.de"
    for files in (
        {"file": faulty},
        {"source": faulty},
        {"source": faulty, "target": TEXTS["target"]},
        {"source": faulty, "target": ["x"]},
    ):
        assert {"not text": (2,), "token |||": (3,)}.items() <= findings(**files).items()
    assert (
        findings(source=["a", "b\tc", "d"], target=["x\ry", "y", "z"]).items()
        >= {"tab": (2,), "carriage return": (1,)}.items()
    )
    assert findings(file=CASES / "scored.tsv") == {"bad links": (1, 2, 3)}
    assert findings(**TEXTS, links=["0\t0-0", "2\t0-0", "3\t0-0"]) == {"bad links": (2,)}
    assert findings(source=[]) == {"no pairs": (1,)}
    damaged = (EXAMPLES / "en-nl.A3.final").read_text().replace("NULL", "NUL", 2)
    assert findings(file=stream(damaged)) == {"bad line": (1, 2)}
