import gzip
import io
import json
import zipfile

import pytest
from support import CASES, refusal, run

import reordertools as rt

CORPORA = CASES / "corpora"
FIRST = [
    "The cat needs the door today.\tDie Katze braucht die Tür heute.",
    "The child finds a book here!\tDas Kind findet ein Buch hier!",
]


def cleaned(*files, src="en", tgt="de", **options):
    output = io.StringIO()
    files = [
        io.BytesIO(file) if isinstance(file, bytes) else io.BytesIO(file.encode()) if isinstance(file, str) else file
        for file in files
    ]
    stats = rt.clean_corpus(files, output, src=src, tgt=tgt, **options)
    lines = output.getvalue().splitlines()
    assert stats.kept == len(lines)
    return lines


@pytest.mark.parametrize(
    ("name", "count"),
    [
        *((name, 4) for name in ("hf.jsonl", "header.csv", "mem.tmx", "mem.xlf", "manythings.txt", "tatoeba4.tsv")),
        ("de.po", 4), ("sgm", 16), ("header.tsv", 13), ("range", 16), ("blanktail", 18),
    ],
)  # fmt: skip
def test_each_form_gives_the_sentences_alone_here_and_in_an_experiment(name, count, tmp_path):
    lines = cleaned(CORPORA / name)
    assert (lines[:2], len(lines)) == (FIRST, count)
    run(
        "experiment",
        "--corpus",
        CORPORA / name,
        "--src",
        "en",
        "--tgt",
        "de",
        "--work",
        tmp_path,
        "--goal",
        "given/train.src",
    )
    given = tmp_path / "given"
    held_out = [
        [(given / "raw" / f"{part}.{side}").read_text().splitlines() for side in ("src", "tgt")]
        for part in ("dev", "test")
    ]
    assert ["\t".join(pair) for sides in held_out for pair in zip(*sides, strict=True)] == lines[-2:]
    assert (given / "train.src").read_text().count("\n") == count - 2


@pytest.mark.parametrize(
    "name", ["hf.jsonl", "header.csv", "header.tsv", "mem.tmx", "mem.xlf", "de.po", "sgm", "range"]
)
def test_the_languages_say_which_side_is_first(name):
    assert cleaned(CORPORA / name, src="de", tgt="en")[0] == "\t".join(FIRST[0].split("\t")[::-1])


def test_several_files_make_one_corpus_and_endings_put_two_in_order(tmp_path):
    (tmp_path / "pairs.gz").write_bytes(gzip.compress(b"a ||| b\n"))
    lines = cleaned(CORPORA / "mem.tmx", CORPORA / "sgm.de", CORPORA / "sgm.en", tmp_path / "pairs.gz", "c\n", "d\n")
    assert (lines[4], lines[20:]) == (FIRST[0], ["a\tb", "c\td"])


TMX = """<?xml version="1.0" encoding="{}"?><!DOCTYPE tmx SYSTEM "tmx14.dtd"><tmx><body>
<tu><note>no</note><tuv lang="DE-de"><seg>Tür &amp; <ph>&lt;br/></ph> Tor</seg></tuv>
<tuv xml:lang="fr"><seg>non</seg></tuv><tuv xml:lang="en-US"><seg><bpt i="1">&lt;b></bpt>door<ept>&lt;/b></ept>,
  "<hi>gate</hi>"</seg></tuv></tu><tu><tuv xml:lang="en"><seg>alone</seg></tuv></tu></body></tmx>"""
PAIR = 'door, "gate"\tTür & Tor'
FORMS = {
    "csv by name": ',German,id,English\n0,Tür & Tor,7,"door,\n""gate"""\n',
    "semicolons": 'My corpus;\n\ntext_eng_Latn;deu\r\n"door, ""gate""";Tür & Tor;;\r\n;\r\n',
    "source and target": 'target,source\nTür & Tor,"door, ""gate"""\n',
    "tsv": 'de\ten\nTür & Tor\tdoor, "gate"\n',
    "tsv from a spreadsheet": 'en\tde\n"door, ""gate"""\tTür & Tor\n',
    "tsv from R": '"en"\t"de"\n"door, ""gate"""\t"Tür & Tor"\n',
    "flat json": json.dumps({"id": 1, "de": "Tür & Tor", "en": 'door,\n"gate"'}) + '\n\n{"en": "alone", "de": null}\n',
    **{f"tmx in {name}": TMX.format(name).encode(name) for name in ("utf-8", "latin1", "utf-16", "utf-16-be", "gbk")},
    "xliff 1.2": """<xliff xmlns="urn:oasis:names:tc:xliff:document:1.2">
        <file source-language="de" target-language="en-GB"><trans-unit>
        <source>Tür <x id="1"/>&amp; <g>Tor</g></source><seg-source>no</seg-source>
        <target>door, <ph>%s</ph>"gate"</target><alt-trans><target>no</target></alt-trans>
        </trans-unit></file></xliff>""",
    "xliff 2": """<xliff version="2.0" srcLang="en" trgLang="de"><file><unit>
        <segment><source>door, <pc>"gate"</pc><ph/></source><target><![CDATA[Tür & Tor]]></target></segment>
        <originalData><data>no</data></originalData><ignorable><source>no</source></ignorable></unit></file></xliff>""",
}  # fmt: skip


@pytest.mark.parametrize("form", FORMS)
def test_other_files_of_these_kinds(form):
    assert cleaned(FORMS[form]) == [PAIR]


def test_sgml_may_have_bare_ampersands_and_line_breaks():
    source = '<srcset>\n<DOC docid="a"><p><seg id=1> door,\n&quot;gate" </seg></p></DOC></srcset>'
    assert cleaned(source, '<doc sysid="ref" docid="a">\n<seg id="1">Tür & Tor</seg>\n</doc>') == [PAIR]


def test_a_first_pair_is_not_taken_for_a_header():
    for first in ("English is hard\tDeutsch ist schwer", "No\tNee", '"Go," he said.\t"Geh"'):
        assert cleaned(f"{first}\nThe end.\tDas Ende.\n")[0] == first


def test_varieties_of_one_language_and_named_columns():
    table = "id,pt-PT,pt-BR,note\n1,autocarro,ônibus,x\n"
    assert cleaned(table, src="pt_BR", tgt="pt-PT") == ["ônibus\tautocarro"]
    assert cleaned(table, columns=("note", "PT-BR")) == ["x\tônibus"]
    assert cleaned("en\tde\tn\na\tb\tc\n", columns=(3, 1)) == cleaned("a\tb\tc\n", columns=(3, 1)) == ["c\ta"]
    assert cleaned("id,english,indonesian\n1,cat,kucing\n", src="id", tgt="en") == ["kucing\tcat"]


def spreadsheet():
    with zipfile.ZipFile(file := io.BytesIO(), "w") as archive:
        archive.writestr("docProps/app.xml", "")
    return file.getvalue()


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ([b"PAR1\x15\x04"], "a Parquet file; convert it with pandas"),
        ([spreadsheet()], "a spreadsheet or another office document; save it as CSV"),
        (["en\tfr\nThe end.\tLa fin.\n"], ":1: the columns are en, fr, and not one each for en and de"),
        (["en\tchr\nThe end.\tᎤᎵᏍᏆᏗ.\n"], ":1: the columns are en, chr"),
        (["en,de\na,b\nwell, then,gut\n"], ":3: the row has 3 columns, not 2"),
        (['en,de\na,b\n"open,c\nd,e\n'], ":3: this is not CSV"),
        (["a\tb\tc\n"], ":1: the table has 3 columns"),
        (['{"en": "a", "de": "b"}\n{"en": \n'], ":2: this is not JSON"),
        (['{"en": "a", "de": ["b"]}\n'], ":1: a sentence must be one string"),
        (['{"en": "a", "de": "\\ud800"}\n'], ":1: the text has a zero byte or half a character"),
        (['{"en": "a", "fr": "b"}\n'], "the keys are en, fr"),
        (['[{"en": "a", "de": "b"}]\n'], "this is one JSON list"),
        ([TMX.format("utf-8").replace("DE-de", "nl")], "the languages are en, en-US, fr, nl"),
        ([TMX.format("utf-8").replace("</tmx>", "")], ":4: this is not well-formed XML"),
        ([TMX.format("utf-8").encode("latin-1")], "name its encoding with --encoding"),
        ([TMX.format("utf-8").replace("&amp;", "&outside;")], ":2: the entity &outside; is not expanded"),
        (['<!DOCTYPE tmx [<!ENTITY x SYSTEM "outside.txt">]><tmx>&x;</tmx>'], ":1: the entity &x; is not expanded"),
        ([FORMS["xliff 2"].replace('"de"', '"fr"')], ":2: the languages are en, fr"),
        ([CORPORA / "sgm.en"], "an SGML file holds one side"),
        (['<seg id="1">a</seg>\n', '<seg id="2">b</seg>\n'], "this is segment 2, but <stream>:1 is segment 1"),
        (['<seg id="1">a</seg>\n<seg id="2">\n', '<seg id="1">b</seg>\n'], ":2: each <seg> needs its </seg>"),
        (["a\nb\n", "c\n"], "the file has 1 line, but"),
    ],
)
def test_what_cannot_be_read_is_refused_with_its_place_and_cause(files, message):
    with pytest.raises(rt.InputError) as raised:
        cleaned(*files)
    assert message in str(raised.value)


@pytest.mark.parametrize(
    ("tool", "name", "form"),
    [
        ("align", "header.csv", "CSV"), ("align", "header.tsv", "a table with a header"),
        ("align", "tatoeba4.tsv", "an export of Tatoeba"), ("table", "hf.jsonl", "JSON Lines"),
        ("lm", "mem.tmx", "TMX"), ("align", "mem.xlf", "XLIFF"), ("lm", "sgm.en", "WMT's SGML"),
        ("lm", "de.po", "a gettext PO file"), ("lm", "../exports/wmt.xml", "WMT's XML"),
    ],
)  # fmt: skip
def test_a_line_for_line_filter_names_the_form_and_points_here(tool, name, form):
    line = refusal(tool, CORPORA / name)
    assert f"{name}:1: this is {form}, which" in line
    assert line.endswith("reorder-clean")


def test_each_pair_is_kept_or_rejected_with_its_reason(tmp_path):
    rows = [
        "a b\tc d",
        " \tx",
        "x\t<range>",
        f"{'w ' * 81}\t{'w ' * 80}",
        f"x\t{'w ' * 10}",
        "a  b\tc d",
        "low\tscore",
        "e\tf",
    ]
    (tmp_path / "scores").write_text("1\n" * 6 + "-0.5\n0\n")
    options = ["--unique", "--scores", "scores", "--min-score", 0, "--rejected", "out", "-o", "c.en", "-o", "c.de"]
    result = run("clean", "--src", "en", "--tgt", "de", *options, input="\n".join(rows), cwd=tmp_path)
    assert [(tmp_path / name).read_text() for name in ("c.en", "c.de")] == ["a b\ne\n", "c d\nf\n"]
    reasons = [
        "with an empty side",
        "with <range> for a side",
        "of over 80 words",
        "with one side over 9 times as long",
    ]
    reasons += ["seen before", "with a score below 0"]
    assert (tmp_path / "out").read_text().splitlines() == [
        f"{row}\t{reason}\t<stdin>:{line}" for line, (row, reason) in enumerate(zip(rows[1:7], reasons, strict=True), 2)
    ]
    counts = [" ".join(line.split()) for line in result.err.splitlines()]
    assert counts == ["pairs read 8", "kept 2", *(f"left out, {reason} 1" for reason in reasons)]


def test_a_script_without_spaces_is_measured_fairly():
    english = "The old temple in the north of the city burned down last winter and was never built again ."
    for unspaced in (
        "市の北にある古い寺は去年の冬に焼失し、再建されなかった。",
        "วัดเก่าทางเหนือของเมืองถูกไฟไหม้เมื่อฤดูหนาวที่แล้ว",
    ):
        assert len(cleaned(f"{english}\t{unspaced}\nYes\t{unspaced * 2}\n{english * 4}\t{unspaced * 10}\n")) == 1


@pytest.mark.parametrize(
    ("scores", "message"),
    [("1\n", "but there are more pairs"), ("1\n2\n3\n", "only 2 pairs"), ("1\nx\n", ":2: expected one number")],
)
def test_scores_of_other_pairs_are_refused_and_nothing_is_written(scores, message, tmp_path):
    with pytest.raises(rt.InputError, match=message):
        rt.clean_corpus(
            [["a\tb", "c\td"]], tmp_path / "out", src="en", tgt="de", scores=io.StringIO(scores), min_score=0
        )
    assert not list(tmp_path.iterdir())


def test_the_corpus_is_not_written_over(tmp_path):
    (tmp_path / "c.csv").write_text("en,de\na,b\n")
    with pytest.raises(rt.OptionError, match="would destroy the corpus"):
        rt.clean_corpus([tmp_path / "c.csv"], tmp_path / "c.csv", src="en", tgt="de")


def test_text_that_begins_like_another_kind_of_file_is_text():
    for first in (
        "PAR1\tein Gen\n",
        "# a comment\tein Kommentar\r\n" * 100,
        "<b>bold</b>\t<b>fett</b>\n",
        "{0} days\t{0} Tage\n",
    ):
        assert cleaned(first + "a\tb\n") == [*first.splitlines(), "a\tb"]
