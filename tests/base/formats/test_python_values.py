"""The library's inputs and outputs as a Python program has them: lists, iterators, and open files of both kinds."""

import inspect
import io
import sys
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import DATA, EXAMPLES

import reordertools as rt

FORMS = {
    "list": lambda path: path.read_text().splitlines(),
    "tuple with line ends": lambda path: tuple(path.read_text().splitlines(keepends=True)),
    "iterator": lambda path: iter(path.read_text().splitlines()),
    "array": lambda path: np.array(path.read_text().splitlines()),
    "StringIO": lambda path: io.StringIO(path.read_text()),
    "text file": lambda path: io.TextIOWrapper(io.BytesIO(path.read_text().encode("utf-16")), "utf-16"),
}
NL, EN, LINKS, TREES = (EXAMPLES / f"test.{end}" for end in ("nl", "en", "links", "nl.conllu"))
GIZA = EXAMPLES / "en-nl.A3.final", EXAMPLES / "nl-en.A3.final"
ARPA = DATA / "moses" / "lmplz" / "2gram.arpa.gz"


def corpus(given):
    return rt.AlignedCorpus(source=given(NL), target=given(EN), links=given(LINKS))


CALLS = {
    "align": lambda given, out: rt.align(out, source=given(NL), target=given(EN)),
    "align giza": lambda given, out: rt.align(out, giza=tuple(map(given, GIZA))),
    "align_sentences": lambda given, out: rt.align_sentences(given(NL), given(EN)),
    "build_phrase_table": lambda given, out: rt.build_phrase_table(corpus(given), out),
    "build_table": lambda given, out: rt.build_table(corpus(given), out),
    "check_corpus": lambda given, out: rt.check_corpus(corpus(given)),
    "check_corpus texts": lambda given, out: rt.check_corpus(rt.AlignedCorpus(source=given(NL), target=given(EN))),
    "compare": lambda given, out: rt.compare_translations(
        [given(NL)], [given(EN)], names=["a"], html=out, resamples=10
    ),
    "estimate_lm": lambda given, out: rt.estimate_lm(given(EN), out),
    "extract_tuples": lambda given, out: rt.extract_tuples(rt.AlignedCorpus(file=given(GIZA[0])), out),
    "order_words": lambda given, out: rt.order_words(given(EN), out, lm=io.BytesIO(ARPA.read_bytes())),
    "reorder_source": lambda given, out: rt.reorder_source(given(TREES), out),
    "learned": lambda given, out: rt.reorder_source(
        given(NL), out, model=io.BytesIO((DATA / "preorderer-v1-text.model").read_bytes())
    ),
    "score_inversions": lambda given, out: rt.score_inversions(given(EN), given(EN)),
    "score_links": lambda given, out: rt.score_links(given(LINKS), given(LINKS)),
    "score_order": lambda given, out: rt.score_order(given(LINKS)),
    "show": lambda given, out: rt.show(corpus(given), out, trees=given(TREES)),
    "tokenize": lambda given, out: rt.tokenize(given(EN), out, lang="en"),
    "translate": lambda given, out: rt.translate(DATA / "ngram-v1", given(NL), out),
}


@pytest.mark.filterwarnings("ignore::reordertools.ReorderWarning")
@pytest.mark.parametrize("name", CALLS)
def test_every_form_gives_what_paths_give(name):
    binary = io.BytesIO()
    wanted = CALLS[name](Path, binary), binary.getvalue().decode()
    assert any(wanted)
    for form, given in FORMS.items():
        text = io.StringIO()
        assert (CALLS[name](given, text), text.getvalue()) == wanted, form


def test_standard_streams_that_take_only_text_as_in_a_notebook(monkeypatch):
    monkeypatch.setattr(sys, "stdin", io.StringIO("é b\n"))
    monkeypatch.setattr(sys, "stdout", io.StringIO())
    rt.permute(order=["1 0"])
    assert sys.stdout.getvalue() == "b é\n"


def test_a_sentence_is_never_taken_for_a_path_nor_an_empty_list_for_standard_input(tmp_path):
    (path := tmp_path / "out").write_text("old\n")
    rt.permute(["-", str(path)], path, order=["0", "0"])
    assert path.read_text() == f"-\n{path}\n"
    assert rt.extract_tuples(rt.AlignedCorpus(source=[], target=[], links=[]), io.StringIO()).total == 0


@pytest.mark.parametrize(
    ("second", "cause"), [(["a", "b"], "must be one string"), ("a\nb", "line break inside"), ("\ud800", "not UTF-8")]
)
def test_a_bad_sentence_is_named_by_its_number(second, cause):
    with pytest.raises(rt.InputError, match=f"<lines>:2: .*{cause}"):
        rt.permute(["a", second], io.StringIO(), order=["0", "0"])


def test_outputs_that_cannot_take_the_result():
    with pytest.raises(rt.OptionError, match="StringIO"):
        rt.permute(["a"], [], order=["0"])
    with pytest.raises(rt.OptionError, match="binary mode"):
        rt.learn_preorderer(NL, LINKS, io.StringIO())
    with pytest.raises(rt.ReorderError, match="ascii has no 'é'"):
        rt.permute(["é"], io.TextIOWrapper(io.BytesIO(), "ascii"), order=["0"])


OBJECTS = {
    rt.Aligner: lambda: rt.Aligner.load(DATA / "aligner-v1.model"),
    rt.Preorderer: lambda: rt.Preorderer.load("readoff"),
    rt.Tokenizer: lambda: rt.Tokenizer("en"),
    rt.Translator: lambda: rt.Translator(DATA / "system-v2"),
}
# A right value for each argument that has no default, if "x" is none.
NEEDED = {
    "corpus": rt.AlignedCorpus(),
    "parser": rt.Parser("nl"),
    "outputs": {},
    "part": "tuples",
    "files": [],
    "systems": [],
    "references": [],
}


def public_callables():
    things = [getattr(rt, name) for name in rt.__all__]
    yield from filter(inspect.isfunction, things)
    yield from (rt.AlignedCorpus, rt.Parser, rt.SearchSettings, rt.Tokenizer, rt.Translator)
    for kind, made in OBJECTS.items():
        instance = made()
        yield from (getattr(instance, name) for name in vars(kind) if not name.startswith("_"))


def test_every_argument_of_a_wrong_type_is_named():
    checked = 0
    for function in public_callables():
        parameters = inspect.signature(function).parameters
        right = {name: NEEDED.get(name, "x") for name, it in parameters.items() if it.default is it.empty}
        for name, parameter in parameters.items():
            for wrong in () if isinstance(parameter.annotation, str) else (object(), b"x"):  # see test_objects.py
                with pytest.raises(rt.OptionError, match=f"^{name} must be .*; it is {type(wrong).__name__}"):
                    function(**right | {name: wrong})
                checked += 1
    assert checked > 500


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: rt.build_table("corpus.tsv"), "corpus must be a reordertools.AlignedCorpus; it is str 'corpus.tsv'"),
        (lambda: rt.estimate_lm(NL, order="3"), "order must be a whole number; it is str '3'"),
        (lambda: rt.estimate_lm(NL, order=2.5), "order must be a whole number"),
        (lambda: rt.estimate_lm(None), "input must be a file .a path, an open file or a list of lines.; it is None"),
        (lambda: rt.align(giza=(NL,)), "giza must be two files or None"),
        (lambda: rt.compare_translations([NL], [3]), "references must be given as a list of files"),
        (lambda: rt.compare_translations([NL], [EN], names="a"), "names must be given as a list of strings"),
        (lambda: rt.tokenize(NL, lang="nl", undo="no"), "undo must be True or False"),
    ],
)
def test_what_a_wrong_type_is_told(call, message):
    with pytest.raises(rt.OptionError, match=message):
        call()


def test_values_that_only_act_like_the_type_are_taken():
    def model(order):
        rt.estimate_lm(EN, output := io.StringIO(), order=order)
        return output.getvalue()

    assert model(np.int64(2)) == model(2.0) == model(2)
    assert rt.compare_translations([NL], [EN], names=None, resamples=1e1).systems[0].name == str(NL)


PAIR = {"nl": "de wet", "en": "the law"}
TABLE = pd.DataFrame([PAIR, PAIR])


@pytest.mark.parametrize("keyed", [PAIR, TABLE], ids=["mapping", "table"])
@pytest.mark.parametrize(
    ("name", "call"),
    [
        ("pairs", rt.Aligner.train),
        ("<pairs>:1", lambda keyed: rt.Aligner.train([keyed])),
        ("<source>:1", lambda keyed: rt.Aligner.load(DATA / "aligner-v1.model").align(keyed, "the law")),
        ("sentences", lambda keyed: rt.Translator(DATA / "system-v3").translate(keyed)),
        ("sentences", lambda keyed: rt.Preorderer.load(DATA / "preorderer-v2.model").order_batch(keyed)),
        ("<sentences>:1", lambda keyed: rt.Preorderer.load(DATA / "preorderer-v2.model").order(keyed)),
        ("lines", lambda keyed: rt.Tokenizer("nl").tokenize_batch(keyed)),
        ("source", lambda keyed: rt.align_sentences(keyed, ["the", "law"])),
        ("source", lambda keyed: rt.AlignedCorpus(source=keyed)),
        ("references", lambda keyed: rt.compare_translations([["a"]], keyed)),
    ],
)
def test_a_mapping_or_a_table_is_never_read_as_its_keys(name, call, keyed):
    with pytest.raises(rt.ReorderError, match=f"^{name}[ :].*would be read as its keys or column names"):
        call(keyed)


def test_a_tables_column_and_rows_are_taken():
    assert rt.Tokenizer("nl").tokenize_batch(TABLE["nl"]) == rt.Tokenizer("nl").tokenize_batch(["de wet"] * 2)
    assert len(rt.Aligner.train(TABLE.itertuples(index=False)).align("de wet", "the law")) == 2
