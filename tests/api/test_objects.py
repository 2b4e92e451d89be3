"""The public objects give what the commands give, from any thread or process."""

import io
import json
import pickle
import sys
import unicodedata
import zipfile
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import CASES, DATA, EXAMPLES, lines_from, numbers
from threadpoolctl import threadpool_info, threadpool_limits

import reordertools as rt
from reordertools.base.io.blocks import read_lines
from reordertools.reorder.source.model_file import load_source_model
from reordertools.text.tokens import bare, is_blank

DUTCH, ENGLISH = (list(read_lines(EXAMPLES / f"train.{language}")) for language in ("nl", "en"))
PAIRS = [(source.split(), target.split()) for source, target in zip(DUTCH, ENGLISH, strict=True)]
PARTS = [
    *"aZéİI1 .,'’\"(<&|￭￮\t\xa0\x01\x85\ufeff\u200b\u200d\u0301\u0323\u0344\u0958\u0f73\u2000\u212bक्น้ำ寺は한",
    "e\u0301", "は\u3099", "\u1112\u1161\u11ab", "<\u0338", "...", "&lt;", "http://a.b/c", "<a b='c  d'>", "1:30",
]  # fmt: skip
LINES = st.lists(st.sampled_from(PARTS) | st.characters(exclude_categories=["Cs"], exclude_characters="\0\n")).map(
    "".join
)


def essence(text):
    """What normalising leaves of a text, in an order that does not depend on how its accents were typed."""
    return sorted(unicodedata.normalize("NFD", " ".join(text.split()).replace("’", "'")))


def assert_in_place(line, tokens, is_left_out):
    end = 0
    for token in tokens:
        assert end <= token.start < token.end
        assert is_left_out(line[end : token.start])
        assert essence(line[token.start : token.end]) == essence(bare(token.text))
        end = token.end
    assert end <= len(line)
    assert is_left_out(line[end:])


@pytest.fixture(scope="module", params=["en", "de", "yo", "ja", "zh"])
def tokenizers(request):
    pytest.importorskip({"ja": "fugashi", "zh": "rjieba"}.get(request.param, "re"), reason="its extra is not installed")
    return rt.Tokenizer(request.param), rt.Tokenizer(request.param, reversible=True)


@settings(max_examples=200)
@given(line=LINES)
def test_tokens_cover_any_line_but_its_blanks(tokenizers, line):
    plain, reversible = tokenizers
    assert_in_place(line, plain.tokenize(line), is_blank)
    assert_in_place(line, reversible.tokenize(line), lambda gap: not gap.strip())


@pytest.mark.parametrize("path", sorted((CASES / "text").iterdir()), ids=lambda path: path.name)
@pytest.mark.parametrize("reversible", [False, True])
def test_tokens_and_their_undoing_are_the_commands(path, reversible):
    lang = path.suffix[1:]
    pytest.importorskip("fugashi" if lang == "ja" else "re", reason="the ja extra is not installed")
    lines = [unicodedata.normalize("NFD", line) for line in read_lines(path)]
    tokenizer = rt.Tokenizer(lang, reversible=reversible)
    tokens, written = tokenizer.tokenize_batch(lines), lines_from(rt.tokenize, lines, lang=lang, reversible=reversible)
    assert [" ".join(token.text for token in line) for line in tokens] == written
    undone = lines_from(rt.tokenize, written, lang=lang, reversible=reversible, undo=True)
    assert list(map(tokenizer.undo, tokens)) == undone


def test_offsets_hold_in_128_languages(shared):
    for path in sorted((shared / "languages").glob("*.txt.gz")):
        tokenizer = rt.Tokenizer(path.name.split(".")[0])
        for line in list(read_lines(path))[:10]:
            for form in (line, unicodedata.normalize("NFD", line)):
                assert_in_place(form, tokenizer.tokenize(form), is_blank)


@pytest.mark.parametrize("reversible", [False, True])
def test_truecased_subwords_keep_their_places_and_are_undone(reversible):
    files = {"truecaser": DATA / "system-v2" / "truecaser.tgt.json", "pieces": DATA / "pieces-v1.json"}
    tokenizer, line = rt.Tokenizer("en", reversible=reversible, **files), "We  reject the cafe\u0301 planners."
    tokens = tokenizer.tokenize(line)
    assert [token.text for token in tokens] == lines_from(
        rt.tokenize, [line], lang="en", reversible=reversible, **files
    )[0].split()
    assert tokens[0] == ("we", 0, 2)
    assert sum(token.text.startswith("￮") for token in tokens) > 1
    for text, start, end in tokens:
        assert essence(line[start:end].lower()) == essence(text.strip("￭￮"))
    assert tokenizer.undo(tokens) == "We reject the café planners."


@pytest.mark.parametrize(
    ("lang", "usual", "line", "subwords"),
    [
        ("tr", "ikiz", "İkiz", [("ik", "İk"), ("￮iz", "iz")]),
        ("tr", "ikiz", "I\u0307kiz", [("ik", "I\u0307k"), ("￮iz", "iz")]),
        ("en", "i\u0307kiz", "İkiz", [("i\u0307k", "İk"), ("￮iz", "iz")]),
        ("hi", "x", "\u0958iz", [("क", "\u0958"), ("￮\u093c", ""), ("￮iz", "iz")]),
    ],
)
def test_subwords_keep_their_places_where_case_or_composing_changes_a_words_length(lang, usual, line, subwords):
    def file(kind, **fields):
        return [json.dumps({"format": f"reordertools {kind}", "version": 1, **fields})]

    scores = dict.fromkeys(["▁ik", "▁i\u0307k", "▁क", "\u093c", "iz"], -1)
    tokenizer = rt.Tokenizer(
        lang,
        truecaser=file("truecaser", usual=[usual], others=[], capitalises=True),
        pieces=file("pieces", scores=scores, whole=[], keeps_names=False),
    )
    assert [(text, line[start:end]) for text, start, end in tokenizer.tokenize(line)] == subwords


@pytest.fixture(scope="module")
def aligner():
    return rt.Aligner.train(iter(PAIRS), jobs=1)


def as_text(links):
    return " ".join(f"{link.source}-{link.target}" for link in links)


def test_a_trained_aligner_is_the_commands_model(aligner, tmp_path):
    written = rt.align_sentences(DUTCH, ENGLISH, save_model=tmp_path / "theirs")
    aligner.save(tmp_path / "ours")
    assert (tmp_path / "ours").read_bytes() == (tmp_path / "theirs").read_bytes()
    assert list(map(as_text, aligner.align_batch(PAIRS))) == written


@pytest.mark.filterwarnings("ignore:.*with an empty side")
@pytest.mark.parametrize("heuristic", [None, "grow-diag-final-and", "union"])
def test_a_loaded_aligner_gives_the_commands_links_one_pair_at_a_time(heuristic):
    sources, targets = [*DUTCH[:50], "", "Zürich\xa0 onbekend", "a"], [*ENGLISH[:50], "a", "unknown Zurich", ""]
    aligner = rt.Aligner.load(DATA / "aligner-v1.model")
    found = [aligner.align(*pair, heuristic=heuristic) for pair in zip(sources, targets, strict=True)]
    written = rt.align_sentences(sources, targets, model=DATA / "aligner-v1.model", heuristic=heuristic)
    assert list(map(as_text, found)) == written
    assert aligner.align_batch(zip(sources * 20, targets * 20, strict=True), heuristic=heuristic) == found * 20
    assert all((0 if heuristic else 0.5) < link.probability <= 1 for links in found for link in links)


def test_a_pair_that_is_too_long_to_align_draws_a_warning(aligner):
    with pytest.warns(rt.ReorderWarning, match="<pairs>:2: a pair of over 1,000 words"):
        assert aligner.align_batch([PAIRS[0], (["a"] * 1001, ["a"])])[1] == []


@pytest.mark.parametrize("model", ["preorderer-v1-text.model", "preorderer-v2.model"])
def test_a_preorderer_gives_the_commands_orders(model):
    lines = [*DUTCH, "", "een", " ".join(DUTCH[:30])]
    written = numbers(lines_from(rt.reorder_source, lines, model=DATA / model, format="order"))
    preorderer = rt.Preorderer.load(io.BytesIO((DATA / model).read_bytes()))
    assert [preorderer.order(line.split()) for line in lines] == written != [sorted(order) for order in written]
    assert preorderer.order_batch(lines * 2) == written * 2


@pytest.mark.parametrize("model", ["full", "collins", DATA / "borrowed-v1.model"])
def test_a_preorderer_that_needs_trees_parses_as_the_command_does(model, stanza_models):
    parser, lines = rt.Parser(*stanza_models), [*DUTCH[:20], ""]
    written = lines_from(rt.reorder_source, lines, model=model, format="order", parser=parser, jobs=1)
    preorderer = pickle.loads(pickle.dumps(rt.Preorderer.load(model, parser=parser)))
    assert preorderer.order_batch(lines) == numbers(written)
    with pytest.raises(rt.OptionError, match="needs trees; load it with parser="):
        rt.Preorderer.load(model).order(["a"])


@pytest.mark.parametrize("words", [["a b"], ["a", ""], ["a\nb"], ["\ud800"], [1], None, b"a b"])
def test_what_no_line_could_hold_is_refused_with_its_place(aligner, words):
    with pytest.raises(rt.InputError, match=r"^<target>:2: "):
        aligner.align_batch([PAIRS[0], (["a"], words)])
    with pytest.raises(rt.InputError, match=r"^<source>:2: "):
        rt.Aligner.train([PAIRS[0], (words, ["a"])])
    with pytest.raises(rt.InputError, match=r"^<sentences>:601: "):
        rt.Preorderer.load(DATA / "preorderer-v2.model").order_batch([[]] * 600 + [words])


def test_one_string_is_not_taken_for_a_batch(aligner):
    for call in (rt.Tokenizer("en").tokenize_batch, rt.Preorderer.load("full").order_batch, aligner.align_batch):
        with pytest.raises(rt.ReorderError, match=r"not one string|a pair must be"):
            call("ab")


@pytest.fixture(scope="module")
def jobs(aligner):
    """Each object's method, with arguments to map it over."""
    tokenizer = rt.Tokenizer("en", truecaser=DATA / "truecaser-v1.json", pieces=DATA / "pieces-v1.json")
    return [
        (tokenizer.tokenize, [["It isn't Bob's.", "Planners (two) agree."] * 300]),
        (aligner.align, [DUTCH, ENGLISH]),
        (rt.Preorderer.load(DATA / "preorderer-v2.model").order, [DUTCH]),
        (rt.Translator(DATA / "system-v2", jobs=1).translate, [[[line] for line in DUTCH[:20]]]),
    ]


def test_threads_share_an_object_and_leave_the_programs_own_blas_as_it_was(jobs):
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    try:
        with threadpool_limits(2, "blas"), ThreadPoolExecutor(4) as threads:
            before = threadpool_info()
            for method, arguments in jobs:
                assert list(threads.map(method, *arguments)) == list(map(method, *arguments))
            assert threadpool_info() == before
    finally:
        sys.setswitchinterval(usual)


def test_an_object_can_be_sent_to_a_new_process(jobs):
    with ProcessPoolExecutor(1, get_context("spawn")) as process:
        for method, arguments in jobs:
            assert list(process.map(method, *arguments, chunksize=200)) == list(map(method, *arguments))


def factored(lines):
    return [" ".join(f"{word}|{at}" for at, word in enumerate(line.split())) for line in lines]


def test_a_learned_order_remembers_its_factor(tmp_path):
    plain, links = ((EXAMPLES / name).read_text().splitlines()[:100] for name in ("train.nl", "train.links"))
    rt.learn_preorderer(factored(plain), links, tmp_path / "model", factor=0, epochs=8)
    for model in (tmp_path / "model", DATA / "preorderer-v3.model"):
        orders = rt.Preorderer.load(model).order_batch(plain)
        assert orders != list(map(sorted, orders))
        assert rt.Preorderer.load(model).order_batch(factored(plain)) == orders
        assert numbers(lines_from(rt.reorder_source, factored(plain), model=model, format="order")) == orders
        swapped = [" ".join(f"x|{word}" for word in line.split()) for line in plain]
        assert rt.Preorderer.load(model, factor=1).order_batch(swapped) == orders


def test_an_aligner_remembers_its_factor(tmp_path):
    plain = [(EXAMPLES / name).read_text().splitlines()[:40] for name in ("train.nl", "train.en")]
    source, target = map(factored, plain)
    rt.align(tmp_path / "links", source=source, target=target, factor=0, save_model=tmp_path / "model")
    links = rt.align_sentences(*plain)
    for model in (tmp_path / "model", DATA / "aligner-v2.model"):
        assert rt.align_sentences(source, target, model=model) == links
        found = rt.Aligner.load(model).align_batch(zip(source, target, strict=True))
        assert [" ".join(f"{link.source}-{link.target}" for link in pair) for pair in found] == links


def test_the_objects_take_each_others_values(tmp_path):
    dutch, english = ((EXAMPLES / f"train.{side}").read_text().splitlines() for side in ("nl", "en"))
    sources, targets = rt.Tokenizer("nl").tokenize_batch(dutch), rt.Tokenizer("en").tokenize_batch(english)
    aligner = rt.Aligner.train(zip(sources, targets, strict=True))
    links = aligner.align_batch(zip(sources, targets, strict=True))
    written = [" ".join(map(str, some)) for some in links]
    assert written == rt.align_sentences(dutch, english)

    preorderer = rt.Preorderer.train(sources, links, epochs=3)
    preorderer.save(tmp_path / "ours")
    rt.learn_preorderer(dutch, written, tmp_path / "files", epochs=3)
    orders = preorderer.order_batch(sources)
    assert all(rt.Preorderer.load(tmp_path / name).order_batch(sources) == orders for name in ("ours", "files"))
    scores = rt.score_order(links, orders)
    assert scores == rt.score_order(written, [" ".join(map(str, order)) for order in orders])
    assert scores.tau > rt.score_order([[link[:2] for link in some] for some in links]).tau

    tagged = ["wij moeten <b>dit probleem</b> aanpakken ."], ["we must tackle this problem ."]
    assert lines_from(rt.project, *tagged, src="nl", tgt="en", model=aligner) == [
        "we must tackle <b>this problem</b> ."
    ]


@pytest.mark.parametrize("name", ["preorderer-v1-text", "preorderer-v2", "preorderer-v3", "borrowed-v1"])
def test_a_loaded_preorderer_is_saved_whole(name, tmp_path):
    rt.Preorderer.load(stored := DATA / f"{name}.model").save(saved := tmp_path / "model")
    old, new = (zipfile.ZipFile(path) for path in (stored, saved))
    assert all(old.read(member) == new.read(member) for member in old.namelist() if member != "model.json")
    assert load_source_model(saved).needs_trees == load_source_model(stored).needs_trees
    with pytest.raises(rt.OptionError, match="nothing to save"):
        rt.Preorderer.load("full").save(saved)


@pytest.mark.parametrize("links", [[[("a", "b")]], [5], [{"0": "1"}], [[(0, 1.5)]], [[None]]])
def test_values_that_are_no_links_are_refused_with_their_place(links):
    with pytest.raises(rt.InputError, match="<links>:1: "):
        rt.score_order(links)


@pytest.mark.parametrize("form", [dict, list, lambda pairs: iter([list(pair) for pair in pairs])])
def test_a_glossary_and_corrections_may_be_a_mapping_or_pairs(form):
    terms, corrections = [("probleem", '"snag", really'), ("source", "target")], [("Dag allemaal.", "Bye,\nall.")]
    known = {"glossary": form(terms), "corrections": form(corrections), "exact_matches": False}
    translator = rt.Translator(DATA / "system-v4", **known)
    term, sentence = translator.translate(["Wij moeten dit probleem aanpakken.", "Dag allemaal."])
    assert '"snag", really' in term
    assert sentence == "Bye, all."
    with pytest.raises(rt.InputError, match="<glossary>:2: expected two strings"):
        rt.Translator(DATA / "system-v4", glossary=[("a", "b"), ("c",)])


def test_translating_with_a_saved_system_names_the_translator():
    with pytest.raises(rt.InputError, match=r"this is a saved system.*use `Translator`"):
        rt.translate(DATA / "system-v4", ["wij"])
