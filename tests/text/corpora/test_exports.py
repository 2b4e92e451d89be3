"""Corpora as translation tools and data sets write them. All the files are synthetic."""

import csv
import io
import json
import random

import pytest
from support import CASES, DATA, run, stream

import reordertools as rt
from reordertools.base.io.blocks import LineReader
from reordertools.text.clean import EMPTY
from reordertools.text.corpora import xml_elements
from reordertools.text.corpora.records import (
    FUZZY,
    METADATA,
    NOT_EQUIVALENT,
    NOT_TO_TRANSLATE,
    OBSOLETE,
    OTHER_LANGUAGES,
    UNTRANSLATED,
)

EXPORTS = CASES / "exports"
RAIN = "It rains.\tHet regent."
NEWS = ["Good morning, said he.\tGuten Morgen, sagte er.", "The house is red.\tDas Haus ist rot."]


def read(*files, src="en", tgt="de", **options):
    """The pairs, and the counts of what was left out."""
    output = io.StringIO(newline="")
    files = [stream(file) if isinstance(file, str | bytes) else file for file in files]
    stats = rt.clean_corpus(files, output, src=src, tgt=tgt, **options)
    return output.getvalue().split("\n")[:-1], stats.left_out


@pytest.mark.parametrize(
    ("names", "language", "pairs", "left_out"),
    [
        (
            "segments.sdlxliff", "nl",
            [RAIN, "We stay at home.\tWe blijven thuis.", "The shop is shut.\tDe winkel is dicht."], {UNTRANSLATED: 1},
        ),
        ("tracked.sdlxliff", "nl", ["The boat is red.\tDe boot is rood."], {}),
        ("break.tmx", "nl", ["Close the window\tSluit het raam"], {}),
        (
            "state.xlf", "de", ["Good morning\tGuten Morgen", "First line second line\tErste Zeile zweite Zeile"],
            {UNTRANSLATED: 2, NOT_TO_TRANSLATE: 1},
        ),
        (
            "control.tmx", "nl",
            ["Good morning\tGoedemorgen", "First second\tEerste tweede", "Good night\tGoedenacht"], {},
        ),
        ("wmt.xml", "nl", [RAIN], {}),
        ("new-flags.po", "nl", [], {FUZZY: 1}),
        ("suggestions.xlf", "de", ["four\tnotapproved", "five\tfuenf", "six\tsechs", "a b c\ta b d"], {FUZZY: 3}),
        ("news.ref.de.xml news.src.en.xml", "de", NEWS, {}),
        ("news", "de", NEWS, {}),
        ("train.tags.en-nl", "nl", [RAIN], {METADATA: 3}),
        ("cr.en cr.nl", "nl", ["one two\teen twee", "three four\tdrie vier", "five\tvijf"], {}),
        ("zh.tmx", "zh-CN", ["Open the software\t打开软件"], {OTHER_LANGUAGES: 1}),
        ("no.csv", "no", ["Good morning to you\tGod morgen til deg", "See you soon\tVi ses snart"], {}),
        ("no.tmx", "no", ["Good morning\tGod morgen"], {}),
        ("idmissing.jsonl", "id", ["Good morning\tSelamat pagi"], {EMPTY: 1}),
        ("wordy-header.csv", "fr", ["It rains.\tIl pleut.", "The door is open.\tLa porte est ouverte."], {}),
        ("language-columns.csv", "de", ["The cat is here.\tDie Katze ist da.", "A dog barks.\tEin Hund bellt."], {}),
        (
            "pandas.tsv", "de",
            [
                "Good morning to you\tGuten Morgen dir", 'The 5" disk is here\tDie 5"-Platte ist hier',
                "two lines here\tzwei Zeilen hier", "See you soon\tBis bald dann",
            ],
            {},
        ),
        ("quoted.tsv", "de", ["Yes, sir.\tJa, Herr.", 'He said "no".\tEr sagte "nein".', "The cat.\tDie Katze."], {}),
    ],
)  # fmt: skip
def test_each_export_gives_its_pairs_in_either_direction(names, language, pairs, left_out):
    files = [EXPORTS / name for name in names.split()]
    assert read(*files, tgt=language) == (pairs, left_out)
    assert read(*files, src=language, tgt="en") == (["\t".join(pair.split("\t")[::-1]) for pair in pairs], left_out)


def test_an_experiment_leaves_out_the_same_units_and_counts_them(tmp_path):
    units = [f"<trans-unit><source>a {n}</source><target>b {n}</target></trans-unit>" for n in range(5)]
    (tmp_path / "c.xlf").write_text(xliff("".join(units) + unit('state="new"') * 2))
    options = ["--src", "en", "--tgt", "de", "--work", "w", "--raw", "no", "--goal", "given/train.src"]
    assert "c.xlf: left out: 2 not translated" in run("experiment", "--corpus", "c.xlf", *options, cwd=tmp_path).err
    assert [(tmp_path / "w/given" / name).read_text() for name in ("train.src", "test.tgt")] == [
        "a 0\na 1\na 2\n",
        "b 4\n",
    ]


def xliff(body, header="", languages='source-language="en" target-language="de"'):
    root = 'xliff xmlns:mq="MQXliff" xmlns:sdl="http://sdl.com/FileTypes/SdlXliff/1.0"'
    return f"<{root}><file {languages}><header>{header}</header><body>{body}</body></file></xliff>"


def xliff_2(body, file=""):
    return f'<xliff version="2.0" srcLang="en" trgLang="de"><file {file}>{body}</file></xliff>'


def unit(target="", own="", more="", text="b"):
    return f"<trans-unit {own}><source>a</source><target {target}>{text}</target>{more}</trans-unit>"


def unit_2(segment="", own="", more="", text="b"):
    return f"<unit {own}>{more}<segment {segment}><source>a</source><target>{text}</target></segment></unit>"


def marks(*segments):
    return " ".join(f'<mrk mtype="seg" mid="{name}">{text}</mrk>' for name, text in segments)


def trados(status, text="b"):
    more = f'<seg-source>{marks((1, "a"))}</seg-source><sdl:seg-defs><sdl:seg id="1" {status}/></sdl:seg-defs>'
    return xliff(unit(more=more, text=marks((1, text))))


def tmx(*units):
    variants = ("".join(f'<tuv xml:lang="{name}"><seg>{text}</seg></tuv>' for name, text in it) for it in units)
    return f"<tmx><body>{''.join(f'<tu>{one}</tu>' for one in variants)}</body></tmx>"


@pytest.mark.parametrize(
    ("file", "reason"),
    [
        (xliff(unit('state="final" state-qualifier="fuzzy-match"')), None),
        (xliff(unit('state-qualifier="fuzzy-match"')), FUZZY),
        (xliff(unit('state="needs-review-translation"')), FUZZY),
        (xliff(unit('equiv-trans="no"')), NOT_EQUIVALENT),
        (xliff(unit(own='restype="x-gettext-domain-header"')), METADATA),
        (xliff(f'<group translate="no"><group>{unit()}</group></group>'), NOT_TO_TRANSLATE),
        (xliff('<group translate="no">' + unit(own='translate="yes"') + "</group>"), None),
        (xliff(unit(own='mq:status="PreTranslated" mq:percent="85"')), FUZZY),
        (xliff(unit(own='mq:status="PreTranslated" mq:percent="101"')), None),
        (xliff(unit(own='mq:status="ManuallyConfirmed" mq:percent="85"')), None),
        (xliff(unit(own='mq:status="NotStarted"')), UNTRANSLATED),
        (trados('conf="Draft" origin="tm" percent="80"'), FUZZY),
        (trados('conf="RejectedTranslation"'), FUZZY),
        (trados('conf="Translated" origin="tm" percent="80"'), None),
        (trados('origin="source"', text="a"), UNTRANSLATED),
        (xliff_2(unit_2('state="initial"')), UNTRANSLATED),
        (xliff_2(unit_2('state="reviewed"')), None),
        (xliff_2(unit_2(), 'translate="no"'), NOT_TO_TRANSLATE),
        (xliff_2(unit_2(own='translate="yes"'), 'translate="no"'), None),
        (xliff_2(unit_2(more="<m:matches xmlns:m='x'><m:match><source>x</source></m:match></m:matches>")), None),
    ],
)
def test_only_a_translation_is_a_pair(file, reason):
    assert read(file) == (([], {reason: 1}) if reason else (["a\tb"], {}))


@pytest.mark.parametrize(
    ("file", "target"),
    [
        (xliff_2(unit_2(text='b<cp hex="000B"/>c<cp hex="A0"/>d<cp hex="e9"/>')), "b c dé"),
        (xliff_2(unit_2(text='b<ph subType="xlf:lb"/>c<ph equiv=" "/>d<ph equiv="x"/>e')), "b c de"),
        (
            xliff_2(unit_2(more='<originalData><data id="1">\n</data></originalData>', text='b<ph dataRef="1"/>c')),
            "b c",
        ),
        (
            xliff(unit(text='b<x id="5"/>c<x id="6"/>d'), '<tag-defs><tag id="5"><ph>&lt;br/></ph></tag></tag-defs>'),
            "b cd",
        ),
        (xliff(unit(text='b<ph>&lt;mq:ch val="&#10;" /></ph>c<ph>&lt;mq:ch val="x" /></ph>d')), "b cd"),
        (xliff(unit(text='b<mrk mtype="x-mq-tc" mq:tctype="del">x</mrk><mrk mq:tctype="ins">c</mrk>')), "bc"),
        (tmx([("en", "a"), ("de", r"b<ph>\line </ph>c<ph>&amp;nbsp;</ph>d<bpt>&lt;b></bpt>e<ph>%n</ph>")]), "b c de"),
        (tmx([("en", "a"), ("de", "b\x0cc&#31;d&#x1;e&#32;f&#10;g&#100;")]), "b c d e f gd"),
    ],
)  # fmt: skip
def test_a_code_for_a_break_is_a_space_and_deleted_text_is_gone(file, target):
    assert read(file)[0] == [f"a\t{target}"]


def test_a_control_character_is_a_space_wherever_the_file_is_cut_into_pieces():
    data = "<a>é&#x000B;&#11;&amp;\x0b&#65;</a>".encode()
    for cut in range(len(data)):
        file = LineReader([])
        assert not file.opening
        file.pieces = [data[:cut], data[cut:]].__iter__
        assert [found.text for found in xml_elements.elements(file, "a")] == ["é  & A"]


def test_segments_are_matched_by_their_ids_unless_one_side_has_none():
    source = f"<seg-source><g>{marks((1, 'a'), (2, 'b'))}</g></seg-source>"
    assert read(xliff(unit(more=source, text=marks((2, "y"), (1, "x")))))[0] == ["a\tx", "b\ty"]
    assert read(xliff(unit(more=source, text="whole")))[0] == ["a\twhole"]


def test_a_units_own_language_beats_its_files():
    assert read(xliff(unit() + unit('xml:lang="fr"', text="c"))) == (["a\tb"], {OTHER_LANGUAGES: 1})
    turned = '<trans-unit><source xml:lang="de">b</source><target xml:lang="en">a</target></trans-unit>'
    assert read(xliff(turned, languages="")) == (["a\tb"], {})


@pytest.mark.parametrize(
    ("wanted", "taken", "never"),
    [
        ("pt-BR", "pt", "pt-PT"), ("srp_Cyrl", "sr-Cyrl-RS", "srp_Latn"), ("zh-CN", "zh-Hans", "zh-Hant"),
        ("zh-Hant", "zh-TW", "zh-CN"), ("nb", "no", "nn"), ("pt_BR", "Portuguese (Brazil)", "Portuguese (Portugal)"),
        ("sr-Cyrl", "Serbian (Cyrillic)", "sr@latin"),
    ],
)  # fmt: skip
def test_one_variety_never_stands_for_another(wanted, taken, never):
    units = [("en", "a"), (never, "x")], [("en", "b"), (never, "x"), (taken, "y")]
    assert read(tmx(*units), tgt=wanted) == (["b\ty"], {OTHER_LANGUAGES: 1})
    with pytest.raises(rt.InputError, match="not one each"):
        read(f"en,{never}\na b,c d\n", tgt=wanted)


def test_a_language_that_takes_two_scripts_draws_a_warning():
    with pytest.warns(rt.ReorderWarning, match="zh stands for zh-CN and zh-TW, whose scripts differ"):
        assert len(read(EXPORTS / "zh.tmx", tgt="zh")[0]) == 2


@pytest.mark.parametrize(
    "file",
    [
        tmx([("en", "a"), ("de", " "), ("de-DE", "b")]),
        tmx([("en", "a"), ("de", ""), ("de", "b")]),
        '{"en": "a", "de": "", "de-DE": "b"}',
        "en,de,de_comment,de-DE\na,,x,b\n",
    ],
)
def test_an_empty_text_does_not_hide_a_filled_one(file):
    assert read(file)[0] == ["a\tb"]


def test_files_in_other_languages_are_counted_unless_all_are():
    others = [
        xliff(unit(), languages='source-language="en" target-language="fr"'), tmx([("en", "a"), ("fr", "b")]),
        '{"en": "a", "fr": "b"}', "en,fr\na b,c d\n", (DATA / "messages.po").read_text(),
    ]  # fmt: skip
    assert read(*others, xliff(unit())) == (["a\tb"], {OTHER_LANGUAGES: 11})
    with pytest.raises(rt.InputError, match="the languages are en, fr, and not one each for en and de"):
        read(*others)


@pytest.mark.parametrize(
    ("file", "language", "pairs"),
    [
        ("ID,en,id\n1,a b,c d\n", "id", ["a b\tc d"]),
        ("No.,en,no\n1,a,c\n", "no", ["a\tc"]),
        ("no,en,nb\nc d,a b,e f\n", "no", ["a b\tc d"]),
        ("id,en\nkucing,cat\n", "id", ["cat\tkucing"]),
        ('{"id": 7, "en": "a", "Indonesian": "c"}', "id", ["a\tc"]),
        ('{"id": "x", "en": "a", "ind": "c"}\n{"id": "y", "en": "b"}', "id", ["a\tc"]),
        ("German text\tText in English\nc d\ta b\n", "de", ["a b\tc d"]),
        ("Unnamed: 0,en,de\n0,a,c\n", "de", ["a\tc"]),
        ("src_lang,tgt_lang,src_text,tgt_text\nen,de,a,c\nde,en,d,b\nen,fr,x,y\n", "de", ["a\tc", "b\td"]),
        ('{"sourceLanguage": "de", "targetLanguage": "en", "source": "c", "target": "a"}', "de", ["a\tc"]),
        ("\ufeffen,de\na,c\n\ufeffen,de\nb,d\n", "de", ["a\tc", "b\td"]),
    ],
)
def test_which_column(file, language, pairs):
    assert read(file, tgt=language)[0] == pairs


@pytest.mark.parametrize(
    ("file", "language", "message"),
    [
        ("id,en\n1,a b\n2,c d\n", "id", "--columns"),
        ('{"id": "doc-1", "en": "a"}', "id", "--columns"),
        ("English text\tGerman text\na b\tc d\n", "fr", ":1: the columns are English text, German text"),
        (EXPORTS / "no-seg.tmx", "nl", "no-seg.tmx:3: the text of this <tuv> is not in a <seg>"),
        (EXPORTS / "news.src.en.xml", "de", "the languages are en, and not one each"),
        ("<tmx>" + "<tu>" * 300, "de", "Excessive depth"),
        ('msgid "a"\nmsgstr "b"\n\nmsgid "c"\nmsgstr "cut', "de", ":5: expected msgid or msgstr, and a string"),
        ('msgid "a"\nmsgstr "b"\nmsgstr "c"\n', "de", ":3: expected msgid and then msgstr"),
        ((DATA / "messages.mo").read_bytes()[:300], "pl", "this MO file is cut short or damaged"),
    ],
)
def test_refusals(file, language, message):
    with pytest.raises(rt.InputError) as raised:
        read(file, tgt=language)
    assert message in str(raised.value)


@pytest.mark.parametrize("seed", range(60))
def test_what_a_csv_writer_wrote_is_read_back(seed):
    chance = random.Random(seed)
    words = ["a", "b c", '"', '"d"', ",", "\n", "\t", "\r"]
    rows = [["e", "f g"]] * chance.choice([0, 3, 100])
    rows += [[f"x{''.join(chance.choices(words, k=3))}x" for _ in range(2)] for _ in range(4)] + [['"x"', "y"]]
    text = io.StringIO()
    writer = csv.writer(text, delimiter=chance.choice(",\t"), quoting=chance.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]))
    writer.writerows([["en", "de"], *rows])
    cells = [[cell.split() for cell in line.split("\t")] for line in read(text.getvalue())[0]]
    assert cells == [[cell.split() for cell in row] for row in rows]


def test_quotation_marks_are_judged_for_the_whole_file():
    quoted, plain = (
        '"Yes, sir."\t"Ja, Herr."\n"The 5"" disk"\tPlatte\n',
        '"Yes."\t"Ja."\n"I went\tIch ging\nhome."\theim\n',
    )
    assert (
        read(quoted)[0]
        == read("en\tde\n" + "a b\tc d\n" * 40_000 + quoted)[0][-2:]
        == ["Yes, sir.\tJa, Herr.", 'The 5" disk\tPlatte']
    )
    for text in (plain, plain + 'a "b"\t"c ""d"""\n'):
        assert read(text)[0] == read(f"en\tde\n{text}")[0] == text.splitlines()


def test_a_very_long_cell_is_one_long_pair():
    assert read(f'en,de\na,b\n"{"word " * 60_000}",c\nd,e\n') == (["a\tb", "d\te"], {"of over 80 words": 1})


def test_no_output_has_a_tab_or_a_carriage_return_inside_a_sentence():
    outputs = [io.StringIO(newline="") for _ in range(3)]
    files = [stream("a\tb \r c\r\r\nx\ry\n"), stream("d\t\te\n\n")]
    rt.clean_corpus(files, outputs[0], target_output=outputs[1], rejected=outputs[2], src="en", tgt="de")
    assert [output.getvalue() for output in outputs] == ["a b c\n", "d e\n", f"x y\t\t{EMPTY}\t<stream>:2\n"]


def declared(encoding, text="Grüß"):
    return f'<?xml version="1.0" encoding="{encoding}"?>{tmx([("en", "a"), ("de", text)])}'


def catalogue(encoding, language="de", pairs=(("a", "Grüß"),)):
    header = f'msgid ""\nmsgstr ""\n"Language: {language}\\n"\n"Content-Type: text/plain; charset={encoding}\\n"\n'
    return header + "".join(f'msgid "{source}"\nmsgstr "{target}"\n' for source, target in pairs)


@pytest.mark.parametrize("form", [declared, catalogue])
def test_a_mark_or_the_flag_beats_a_declaration(form):
    wrong, pair = form("ISO-8859-1"), ["a\tGrüß"]
    for data in (wrong.encode("latin-1"), wrong.encode("utf-8-sig"), wrong.encode("utf-16"), io.StringIO(wrong)):
        assert read(data)[0] == pair
    assert read(wrong, encoding="utf-8")[0] == read(form("UTF-8").encode("cp850"), encoding="cp850")[0] == pair


def test_an_xml_declaration_may_be_unknown_or_that_of_dot_net():
    with pytest.raises(rt.InputError, match="declares the unknown encoding klingon"):
        read(declared("klingon"))
    assert read(declared("utf-16"))[0] == read(declared("utf-16").encode("utf-16-le"))[0] == ["a\tGrüß"]


@pytest.mark.parametrize(
    ("name", "codec", "text"),
    [("Shift_JIS", "cp932", "①髙"), ("Windows-31J", "cp932", "①"), ("GB2312", "gbk", "镕"), ("EUC-KR", "cp949", "똠")],
)
def test_east_asian_encodings_are_read_as_windows_writes_them(name, codec, text):
    assert (
        read(declared(name, text).encode(codec))[0]
        == read(f"a\t{text}".encode(codec), encoding=name)[0]
        == [f"a\t{text}"]
    )


def test_a_catalogue_gives_its_translated_messages_and_their_plurals():
    pairs = ['Open the "door" now\tOtwórz "drzwi" teraz', "%d file\t%d plik", "%d files\t%d pliki"]
    last = "%<PRIu64> bytes\t%<PRIu64> bajtów"
    assert read(DATA / "messages.po", tgt="pl") == ([*pairs, last], {FUZZY: 1, UNTRANSLATED: 1, OBSOLETE: 1})
    compiled, left_out = read(DATA / "messages.mo", tgt="pl")
    assert (sorted(compiled), left_out) == (sorted(pairs), {"compiled for one system's C library": 1})


def test_the_languages_of_a_catalogue(tmp_path):
    british = catalogue("UTF-8", "en_GB", [("Pick a color", "Pick a colour")])
    assert read(catalogue("UTF-8") + catalogue("UTF-8", "fr") + british) == (["a\tGrüß"], {OTHER_LANGUAGES: 2})
    assert read(british, src="en-US", tgt="en-GB")[0] == ["Pick a color\tPick a colour"]
    for name in ("de.po", "fr.po"):
        (tmp_path / name).write_text(f'msgid "a\u2028b"\nmsgstr "{name}"\n')
    assert read(tmp_path / "fr.po", tmp_path / "de.po") == (["a\u2028b\tde.po"], {OTHER_LANGUAGES: 1})
    with pytest.warns(rt.ReorderWarning, match="the msgids are taken to be in one of your two languages"):
        assert read(catalogue("UTF-8", "en", [("Tür", "door")]))[0] == ["door\tTür"]


def test_wmt_xml_is_matched_by_ids():
    def side(role, language, *segments):
        return (
            f'<{role} lang="{language}">'
            + "".join(f'<seg id="{n}">{text}</seg>' for n, text in segments)
            + f"</{role}>"
        )

    def dataset(**documents):
        return (
            "<dataset><collection>"
            + "".join(f'<doc id="{n}">{x}</doc>' for n, x in documents.items())
            + "</collection></dataset>"
        )

    sources = dataset(one=side("src", "en", (1, "a"), (2, "b")), suite=side("src", "en", (1, "c")))
    references = dataset(
        one=side("hyp", "de", (1, "no")) + side("ref", "fr", (1, "non")) + side("ref", "de", (2, "y"), (1, "x"))
    )
    assert read(sources, references) == (["a\tx", "b\ty"], {EMPTY: 1})


def test_iwslt_since_2017_and_files_that_are_out_of_step():
    tags = '<doc docid="1" genre="lectures">\n<url>x</url>\n<title>y</title>\n{}\n<reviewer>z</reviewer>\n</doc>\n'
    assert read(tags.format("a"), tags.format("b")) == (["a\tb"], {METADATA: 5})
    with pytest.raises(rt.InputError, match=r":5: this is metadata, .* out of step"):
        read(tags.format("a"), tags.format("b\nc"))


def test_json_may_hold_any_break():
    assert read(json.dumps({"en": "a \r\n\tb", "de": "c" + " " * 9 + "d\n"}))[0] == ["a b\tc" + " " * 9 + "d"]
