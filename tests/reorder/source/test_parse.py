import os
import select
import shutil
import signal
import sys
import warnings
from functools import partial

import numpy as np
import preloaded
import pytest
from support import CASES, EXAMPLES, command, conllu, lines_from, refusal, run, stream
from tiny_stanza import add_multiword_models, train_tiny_models

import reordertools as rt
from reordertools.reorder.source.parsing._spanning import best_heads
from reordertools.reorder.source.parsing.stanza_parser import TESTED_VERSIONS, shortcuts

pytestmark = pytest.mark.pytorch

AWKWARD = ["# _ a\u00a0b \u2028 \x0c", "", "er sagt &apos;nein&apos; .", "_", "1-2 ||| \u0085", "", "x" * 500]


@pytest.fixture(scope="module")
def parser(stanza_models):
    return rt.Parser(*stanza_models)


def forms(lines):
    sentences = "\n".join(lines).removesuffix("\n").split("\n\n")
    rows = [[row for row in rows.split("\n") if row[0] != "#" and "EmptyLine" not in row] for rows in sentences]
    return [" ".join(row.split("\t")[1] for row in sentence) for sentence in rows]


def analyses(lines):
    return [line.split("\t")[3:8] for line in lines if "\t" in line]


def test_one_tree_for_each_line_with_every_token_as_it_came(parser):
    text = "".join(f"{line}\n" for line in AWKWARD)
    assert forms(lines_from(rt.parse, stream(text), parser=parser)) == AWKWARD
    reordered = lines_from(rt.reorder_source, stream(text), parser=parser, model="full")
    assert [sorted(line.split(" ")) for line in reordered] == [sorted(line.split(" ")) for line in AWKWARD]


def test_the_parser_sees_real_characters_and_the_chosen_factor(parser):
    plain = lines_from(rt.parse, stream('er sagt " ja " | nein .'), parser=parser)
    escaped = lines_from(rt.parse, stream("er sagt &quot; ja &quot; &#124; nein ."), parser=parser)
    factored = lines_from(rt.parse, stream('a|er b|sagt c|" d|ja e|" f|&#124; g|nein h|.'), parser=parser, factor=1)
    assert analyses(plain) == analyses(escaped) == analyses(factored)
    assert forms(factored)[0].startswith("a|er b|sagt")


@pytest.mark.kernels
def test_our_tree_search_equals_stanzas():
    stanzas = pytest.importorskip("stanza.models.common.chuliu_edmonds", reason="the parse extra is not installed")
    chance = np.random.default_rng(1)
    for size in [*range(2, 14)] * 20 + [60]:
        scores = chance.normal(size=(size, size)) * 5
        assert best_heads(scores.tobytes(), size) == stanzas.chuliu_edmonds_one_root(scores.copy()).tolist()


def test_only_a_tested_stanza_gets_the_shortcuts_and_they_change_no_tree(parser, monkeypatch):
    import stanza
    from stanza.models.depparse import model

    if stanza.__version__ not in TESTED_VERSIONS:
        pytest.skip(f"add {stanza.__version__} to TESTED_VERSIONS to test the shortcuts with it")
    own, trees = model.chuliu_edmonds_one_root, []
    for version, is_swapped in ((stanza.__version__, True), ("99.0", False)):
        monkeypatch.setattr(stanza, "__version__", version)
        with shortcuts():
            assert (model.chuliu_edmonds_one_root is not own) == is_swapped
        trees.append(lines_from(rt.parse, EXAMPLES / "dev.nl", parser=parser))
    assert trees[0] == trees[1]


def test_real_sentences_get_the_trees_of_stanza_alone(shared, stanza_models):
    import stanza

    text = (shared / "corpora" / "de-en" / "dev.de").read_text().splitlines()[:60]
    ours = lines_from(rt.parse, stream("\n".join(text)), parser=rt.Parser("de", shared / "stanza"))
    pipeline = stanza.Pipeline("de", dir=str(shared / "stanza"), download_method=None, tokenize_pretokenized=True)
    words = pipeline([line.split() for line in text]).iter_words()
    assert [(row[3], row[4]) for row in analyses(ours)] == [(str(word.head), word.deprel) for word in words]


def test_a_long_line_keeps_its_order_and_is_counted(stanza_models):
    text, parser = ["wij moeten dit probleem aanpakken", "wij gaan"], rt.Parser(*stanza_models, max_length=4)
    with pytest.warns(rt.ReorderWarning, match="^1 line longer than --max-length 4 passed through unparsed"):
        assert lines_from(rt.reorder_source, text, parser=parser, model="full")[0] == text[0]


@pytest.fixture(scope="module")
def tiny(tmp_path_factory):
    pytest.importorskip("stanza", reason="the parse extra is not installed")
    return train_tiny_models(tmp_path_factory.mktemp("tiny"))


@pytest.mark.parametrize("language", ["nl", "NL", "Dutch"])
def test_a_model_trained_here_learns_the_samples_verb_final_clause(tiny, language):
    parser = rt.Parser(language, tiny)
    text = stream("wij moeten dit probleem aanpakken .")
    assert lines_from(rt.reorder_source, text, parser=parser, model="full") == ["wij moeten aanpakken dit probleem ."]


def test_a_multiword_token_is_parsed_as_its_words_and_written_as_it_came(tiny, tmp_path):
    with_tokeniser = add_multiword_models(shutil.copytree(tiny, tmp_path / "whole"), tmp_path)
    without = shutil.copytree(with_tokeniser, tmp_path / "part", ignore=shutil.ignore_patterns("tokenize"))
    text = "wij moeten vande wet aanpakken ."
    wanted = analyses(lines_from(rt.parse, [text.replace("vande", "van de")], parser=rt.Parser("nl", tiny)))
    for parser in (rt.Parser("nl", with_tokeniser), rt.Parser("nl", without)):
        lines = lines_from(rt.parse, [text], parser=parser)
        assert (lines[1], lines.pop(4)) == (f"# text = {text}", "3-4\tvande" + "\t_" * 8)
        assert analyses(lines) == wanted
        factored = text.replace(" ", "|x ") + "|x"
        assert lines_from(rt.reorder_source, [factored], parser=parser, factor=0, model="readoff") == [factored]
        assert forms(lines_from(rt.parse, AWKWARD, parser=parser)) == AWKWARD


def test_sentences_without_heads_get_them_and_keep_the_rest(tiny):
    given = "# own\n1\twij\tlemma\tPRON\t_\t_\t_\t_\t_\tNote=1\n2\tmoeten" + "\t_" * 8 + "\n\n"
    parsed, parser = conllu([1, -1]), rt.Parser("nl", tiny)
    lines = lines_from(rt.parse, stream(given + parsed), parser=parser)
    first, second = analyses(lines_from(rt.parse, ["wij moeten"], parser=parser))
    assert lines[:2] == ["# own", "\t".join(["1", "wij", "lemma", "PRON", "_", "_", *first[3:], "_", "Note=1"])]
    assert analyses(lines)[1] == second
    assert lines[4:] == parsed.splitlines()
    assert lines_from(rt.reorder_source, CASES / "no-heads.conllu", parser=parser, model="readoff") == ["wir kommen"]


@pytest.mark.filterwarnings("error")
def test_models_in_stanzas_own_folder_load_with_no_notice_and_no_lock(tiny, monkeypatch):
    monkeypatch.setattr("stanza.resources.common.DEFAULT_MODEL_DIR", str(tiny))
    assert lines_from(rt.parse, ["wij gaan"], parser=rt.Parser("dutch"))
    assert not list(tiny.glob("*.lock"))


def test_an_interrupted_parse_resumes_and_gives_the_same_bytes_at_any_jobs(stanza_models, tmp_path):
    (tmp_path / "text").write_text("".join(f"wij gaan {n}\n" for n in range(1100)))
    options = ["--lang", stanza_models[0], "--stanza-dir", stanza_models[1], tmp_path / "text"]
    resumable = [*options, "-o", tmp_path / "out", "--checkpoint-dir", tmp_path / "kept", "--jobs", 1]
    with preloaded.started(command("parse", *resumable)) as process:
        while not list(tmp_path.glob("kept/*.checkpoint")):
            assert not select.select([process.stderr], [], [], 0.01)[0], process.stderr.read()
        os.kill(process.pid, signal.SIGTERM)
    assert process.returncode == -signal.SIGTERM
    assert sorted(path.name for path in tmp_path.iterdir()) == ["kept", "text"]
    done = len(list(tmp_path.glob("kept/*.checkpoint")))
    assert f"resumed an interrupted run: {done} chunk" in run("parse", *resumable, "--jobs", 2).err
    whole = lines_from(rt.parse, tmp_path / "text", parser=rt.Parser(*stanza_models), jobs=1)
    assert (tmp_path / "out").read_text().splitlines() == whole
    assert not (tmp_path / "kept").exists()


@pytest.mark.parametrize("names", [[], ["epoch3.checkpoint", "0" * 32 + ".checkpoint"]])
def test_a_checkpoint_folder_that_was_there_keeps_what_it_had(names, stanza_models, tmp_path):
    for name in names:
        (tmp_path / name).write_text("another program's")
    assert lines_from(rt.parse, stream("wij gaan"), parser=rt.Parser(*stanza_models), checkpoint_dir=tmp_path)
    assert {path.name for path in tmp_path.iterdir()} == set(names)


def test_a_missing_model_says_how_to_get_it(stanza_models, tmp_path):
    assert "stanza.download('xx'" in refusal("parse", "--lang", "xx", "--stanza-dir", stanza_models[1], input="a\n")
    assert "not a Stanza folder" in refusal("parse", "--lang", "de", "--stanza-dir", tmp_path, input="a\n")


def test_a_missing_extra_says_how_to_install_it(monkeypatch):
    monkeypatch.setitem(sys.modules, "stanza", None)
    with pytest.raises(rt.ReorderError, match=r"pip install 'reordertools\[parse\]'"):
        rt.parse(stream("a\n"), stream(""), parser=rt.Parser("de"))


RAW, TOKENS = "Wir haben gestern das Problem gelöst.", "Wir haben gestern das Problem gelöst ."


def test_raw_text_is_tokenised_before_it_is_parsed_or_reordered(parser):
    with pytest.warns(rt.ReorderWarning, match="<lines>:1: the text looks raw, so it gets the tokens of reorder-tok"):
        assert forms(lines_from(rt.parse, [RAW, "", "Ja, „gut“."], parser=parser)) == [TOKENS, "", "Ja , „ gut “ ."]
    reorder = partial(lines_from, rt.reorder_source, parser=parser, model="collins")
    with pytest.warns(rt.ReorderWarning, match="looks raw"):
        assert reorder([RAW]) == reorder([TOKENS])
    assert reorder([TOKENS])[0].endswith(" .")


@pytest.mark.filterwarnings("error::reordertools.ReorderWarning")
def test_tokenised_text_keeps_its_tokens_and_the_user_may_say_which_it_is(parser):
    tokenised = ["das ist z.B. (gut) &amp; so .", "und so weiter usw."]
    assert forms(lines_from(rt.parse, tokenised, parser=parser)) == tokenised
    assert forms(lines_from(rt.parse, [RAW], parser=parser, raw="no")) == [RAW]
    assert forms(lines_from(rt.parse, ["das (hier)"], parser=parser, raw="yes")) == ["das ( hier )"]


def test_checkpoints_are_private_and_other_models_do_not_resume_from_them(parser, tmp_path):
    models, folder = shutil.copytree(parser.stanza_dir, tmp_path / "models"), tmp_path / "checkpoints"
    parse = partial(lines_from, rt.parse, parser=rt.Parser(parser.lang, models), checkpoint_dir=folder, jobs=1)

    def interrupt():
        with pytest.raises(rt.InputError):
            parse(stream(b"ja .\n" * 500 + b"\xff\n"))

    interrupt()
    assert {path.stat().st_mode & 0o077 for path in [folder, *folder.iterdir()]} == {0}
    with pytest.warns(rt.ReorderWarning, match="resumed an interrupted run: 1 chunk"):
        parse(stream("ja .\n" * 500))
    interrupt()
    (model := next(models.glob(f"{parser.lang}/depparse/*.pt"))).chmod(0o600)
    model.write_bytes(model.read_bytes() + b"\0")
    with warnings.catch_warnings(action="error", category=rt.ReorderWarning):
        parse(stream("ja .\n" * 500))
