"""`reorder-train-model`'s steps 1 to 7. Those that end in a comparison with Moses run when MOSES is set."""

import gzip
import json
import os
import re
import shutil

import pytest
from by_moses import ALIGNMENTS
from support import DATA, EXAMPLES, SAMPLE, as_lines, run, shell

from reordertools.translation.moses.train_model import heuristic_named

STORED = DATA / "moses" / "phrases"
CORPUS = "-corpus c -alignment-file c -alignment links"
# Our own steps take only the names of the options from Moses's script. This one says how it was called.
STAND_IN = """use Getopt::Long; print "called: @ARGV\\n"; my $x; GetOptions(%s);"""
WITH_VALUES = (
    "root-dir model-dir corpus corpus-dir f e alignment alignment-file giza-e2f giza-f2e direction do-steps first-step "
    "last-step external-bin-dir max-phrase-length instance-weights-file score-options extract-options reordering lm "
    "reordering-smooth lexical-file config reordering-table factor-delimiter alignment-factors translation-factors"
)
FLAGS = "parallel xml target-syntax"


@pytest.fixture
def stand_in(tmp_path):
    script = tmp_path / "moses" / "scripts" / "training" / "train-model.perl"
    script.parent.mkdir(parents=True)
    names = [*(f"{name}=s" for name in WITH_VALUES.split()), *FLAGS.split()]
    script.write_text(STAND_IN % ", ".join(f"'{name}' => \\$x" for name in names))
    return tmp_path / "moses"


@pytest.fixture
def here(tmp_path):
    for ending, name in (("f", "train.nl"), ("e", "train.en"), ("links", "train.links")):
        shutil.copy(EXAMPLES / name, tmp_path / f"c.{ending}")
    return tmp_path


def train(moses, here, arguments, status=0, program="reorder-train-model"):
    result = shell(f"{program} -f f -e e {arguments}", here, MOSES=moses)
    assert result.returncode == status, result.stderr
    assert "Traceback" not in result.stderr
    return result


def by_moses(moses, here, arguments):
    return train(moses, here, arguments, program='perl "$MOSES/scripts/training/train-model.perl"')


def unzipped(path):
    return gzip.decompress(path.read_bytes())


def tables_in(folder):
    tables = {path.name: unzipped(path) for path in folder.glob("*-table*")}
    return tables | {path.name: sorted(path.read_bytes().splitlines()) for path in folder.glob("lex.*")}


def test_steps_4_to_7_need_no_program_of_moses(stand_in, here):
    result = train(stand_in, here, f"{CORPUS} -do-steps 4-7 -reordering graph-msd-fe -score-options --GoodTuring")
    assert (result.stdout, len(result.stderr.splitlines())) == ("", 1)
    assert unzipped(here / "model" / "phrase-table.gz") == run("phrases", *SAMPLE, "--GoodTuring").stdout
    table = unzipped(here / "model" / "reordering-table.graph-msd-backward-fe.gz")
    assert table == run("table", *SAMPLE, "--model", "graph-msd-fe").stdout
    assert not list(here.glob("model/*sorted*"))


@pytest.mark.parametrize("weighted", [False, True])
def test_step_5_alone_leaves_mosess_extract_files_and_step_6_goes_on_from_it(stand_in, weighted, tmp_path):
    for ending, name in (("f", "source"), ("e", "target"), ("links", "links"), ("weights", "weights")):
        shutil.copy(STORED / f"corpus.{name}", tmp_path / f"c.{ending}")
    weights = "-instance-weights-file c.weights" * weighted
    train(stand_in, tmp_path, f"{CORPUS} -do-steps 4-5 -max-phrase-length 4 {weights}")
    for name in ("extract.sorted.gz", "extract.inv.sorted.gz"):
        assert unzipped(tmp_path / "model" / name) == unzipped(STORED / f"{'weighted.' * weighted}{name}")
    options = "--GoodTuring" if weighted else "--GoodTuring --MinScore 2:0.0001"
    assert not train(stand_in, tmp_path, f"-do-steps 6 -score-options '{options}'").stdout
    stored = STORED / f"{'weighted' if weighted else 'ems'}.phrase-table.gz"
    assert unzipped(tmp_path / "model" / "phrase-table.gz") == unzipped(stored)


@pytest.mark.parametrize(
    ("options", "steps"),
    [
        ("-score-options '--GoodTuring --LowCountFeature'", "6"),
        ("-score-options '--MinScore 1:0.1'", "6"),
        ("-extract-options --IncludeSentenceId", "5,6,7 -reordering wbe-msd-backward-fe"),
        ("-max-phrase-length 101", "5,6,7 -reordering wbe-msd-backward-fe"),
    ],
)
def test_a_step_with_another_option_is_left_to_moses_with_one_line(stand_in, here, options, steps):
    result = train(stand_in, here, f"{CORPUS} -do-steps 4-7 -reordering msd-fe {options}")
    assert result.stdout.endswith(f" -do-steps {steps}\n")
    assert (
        f"(6) phrase table by Moses's own programs: reordertools does not follow {options.split()[0]}" in result.stderr
    )
    assert (here / "model" / "extract.sorted.gz").exists() == (steps == "6")
    assert not (here / "model" / "phrase-table.gz").exists()


@pytest.mark.parametrize("changed", ["model/lex.e2f", "model/extract.sorted.gz", "c.links"])
def test_step_6_is_mosess_if_its_files_were_changed(stand_in, here, changed):
    train(stand_in, here, f"{CORPUS} -do-steps 4-5")
    with open(here / changed, "ab") as file:
        file.write(b"\n")
    assert train(stand_in, here, "-do-steps 6").stdout.endswith("-do-steps 6\n")


def test_extract_files_are_made_when_they_are_needed_and_are_never_stale(stand_in, here):
    train(stand_in, here, f"{CORPUS} -do-steps 4-6 -max-phrase-length 1")
    train(stand_in, here, "-do-steps 6 -score-options --LowCountFeature")
    short = unzipped(here / "model" / "extract.sorted.gz")
    assert {len(line.split()) for line in short.splitlines()} == {5}
    train(stand_in, here, f"{CORPUS} -do-steps 5-6")
    assert len(unzipped(here / "model" / "extract.sorted.gz")) > len(short)


def test_a_fault_that_moses_passes_over_is_named(stand_in, here):
    (here / "c.links").write_text("90-0\n" + (here / "c.links").read_text().partition("\n")[2])
    result = train(stand_in, here, f"{CORPUS} -do-steps 4-6")
    assert "c.links:1: the link 90-0 is out of range" in result.stderr
    assert result.stdout.endswith("-do-steps 4,5,6\n")
    assert "c.links:1: the link" in train(stand_in, here, f"{CORPUS} -do-steps 4-7 -reordering msd-fe", 1).stderr
    assert "c.nothing: cannot read" in train(stand_in, here, f"{CORPUS} -do-steps 4 -alignment nothing", 1).stderr
    assert "-lm 0:3:/nothing names no file" in train(stand_in, here, f"{CORPUS} -lm 0:3:/nothing", 2).stderr


def test_a_stored_note_is_read(stand_in, here):
    (here / "model").mkdir()
    note = (DATA / "training-note-v1.json").read_text().replace("/FOLDER", str(here))
    (here / "model" / "extract.corpus.json").write_text(note)
    train(stand_in, here, "-do-steps 7 -reordering graph")
    table = unzipped(here / "model" / "reordering-table.graph-msd-bidirectional-fe.gz")
    assert table == run("table", *SAMPLE, "--max-phrase-length", 3).stdout
    (here / "model" / "extract.corpus.json").write_text(json.dumps(json.loads(note) | {"links": 1}))
    assert "is damaged" in train(stand_in, here, "-do-steps 7 -reordering graph", 1).stderr


@pytest.mark.parametrize(
    ("name", "heuristic"), [("", ""), ("intersect", "intersect"), ("intersection", "intersect"), ("links", "")]
)
def test_without_giza_the_built_in_aligner_is_used(stand_in, here, name, heuristic):
    result = train(stand_in, here, f"-corpus c -last-step 3 {name and f'-alignment {name}'}")
    assert ("-alignment links names no heuristic" in result.stderr) == (name == "links")
    assert ("so the built-in aligner is used" in result.stderr, result.stdout) == (True, "")
    expected = run("align", *SAMPLE[:4], *["--heuristic", heuristic] * bool(heuristic)).out
    assert (here / "model" / f"aligned.{name or 'grow-diag-final'}").read_text() == expected


def test_the_aligner_finds_the_corpus_when_each_step_runs_alone(stand_in, here):
    for arguments in (
        "-do-steps 1 -corpus c -corpus-dir prepared",
        "-do-steps 2 -corpus-dir prepared -giza-e2f one -direction 2",
        "-do-steps 3 -giza-e2f one -giza-f2e other",
    ):
        assert "warning" not in train(stand_in, here, f"--aligner builtin {arguments}").stderr
    assert (here / "model" / "aligned.grow-diag-final").read_text() == run("align", *SAMPLE[:4]).out


def test_giza_is_used_if_it_is_there_or_its_output_is(stand_in, here):
    assert train(stand_in, here, "--aligner=giza -corpus c -last-step 3").stdout.endswith("-do-steps 1,2,3\n")
    (here / "mgiza").touch()
    assert train(stand_in, here, "-external-bin-dir . -corpus c -last-step 3").stdout.endswith("-do-steps 1,2,3\n")
    (here / "giza.e-f").mkdir()
    (here / "giza.e-f" / "e-f.A3.final.gz").touch()
    assert train(stand_in, here, "-do-steps 3").stdout.endswith("-do-steps 3\n")


@pytest.mark.parametrize(
    "options",
    [
        "",
        "-score-options '--GoodTuring --MinScore 2:0.01' -max-phrase-length 3 -reordering-smooth 0.5u",
        "-score-options --LowCountFeature",
        "-no-word-alignment -write-lexical-counts",
        "-extract-options --SingleWordHeuristic -reordering-smooth 0.2",
        "-translation-factors 0-0+1,0-1 -reordering-factors 1-0",
        "-translation-factors 0-0+1-1 -max-phrase-length 4,2",
        "-translation-factors 0,1-1 -factor-delimiter 0 -max-phrase-length 0 -reordering-smooth 0 -parallel 4",
        "-reordering-smooth 0.0 -max-phrase-length 2 -max-phrase-length ''",
    ],
)
def test_the_model_folder_is_mosess(moses, here, options):
    for side in ("f", "e"):
        lines = map(str.split, (here / f"c.{side}").read_text().splitlines())
        text = as_lines([f"{word}|{word[:2]}" for word in words] for words in lines)
        (here / f"c.{side}").write_text(text.replace("\n", "\t\n", 3).replace(" ", "\t", 3))
    (here / "theirs").mkdir()
    arguments = f"{CORPUS} -do-steps 4-7 -reordering hier-mslr-bidirectional-fe {options}"
    by_moses(moses, here, f"{arguments} -model-dir theirs")
    train(moses, here, f"{arguments} -model-dir ours")
    assert tables_in(here / "ours") == tables_in(here / "theirs")
    assert len(tables_in(here / "ours")) >= 4


@pytest.mark.parametrize("false", ["0", "''"])
def test_a_value_that_is_false_to_perl_means_the_default(stand_in, here, false):
    names = "reordering-smooth max-phrase-length do-steps alignment config factor-delimiter"
    shutil.copy(here / "c.links", here / "c.grow-diag-final")
    usual = "-corpus c -alignment-file c -first-step 4 -last-step 7 -reordering msd-fe"
    train(stand_in, here, f"{usual} -model-dir usual")
    train(stand_in, here, f"{usual} -max-phrase-length 2 {' '.join(f'-{name} {false}' for name in names.split())}")
    assert tables_in(here / "model") == tables_in(here / "usual")
    train(stand_in, here, f"{usual} -reordering-smooth 0.0")
    assert tables_in(here / "model") != tables_in(here / "usual")
    train(stand_in, here, f"{usual} -reordering {false} -model-dir none")
    assert sorted(tables_in(here / "none")) == ["lex.e2f", "lex.f2e", "phrase-table.gz"]
    assert "step 9 needs a language model" in train(stand_in, here, f"{usual} -last-step 0", 2).stderr


def test_an_empty_path_means_the_default(stand_in, here):
    result = train(stand_in, here, f"{CORPUS} -do-steps 4 -root-dir '' -model-dir '' -lexical-file ''")
    assert "-lexical-file is empty, so it has its default" in result.stderr
    assert sorted(tables_in(here / "model")) == ["lex.e2f", "lex.f2e"]


def test_a_path_named_0_is_a_path_as_in_moses(moses, here):
    for program, folder in ((by_moses, here / "theirs"), (train, here / "ours")):
        (folder / "0").mkdir(parents=True)
        program(moses, folder, "-corpus ../c -alignment-file ../c -alignment links -do-steps 4 -model-dir 0")
        program(moses, folder, "-corpus ../c -alignment-file ../c -alignment links -do-steps 4 -lexical-file 0")
        assert [(folder / name).exists() for name in ("0/lex.f2e", "0.f2e", "model/lex.f2e")] == [True, True, False]


def test_a_stray_word_draws_a_warning_and_a_bad_language_model_is_refused_at_once(stand_in, here):
    result = train(stand_in, here, f"{CORPUS} -do-steps 4 -parallel 4 -- -lm")
    assert [line.split()[2] for line in result.stderr.splitlines() if "is ignored" in line] == ["'4'", "'-lm'"]
    assert "-parallel takes no value" in train(stand_in, here, f"{CORPUS} -parallel=4", 2).stderr
    for model, message in (("c.e:8", "has a relative path"), ("$PWD/c.e:5", "has a type that Moses does not know")):
        assert message in train(stand_in, here, f"{CORPUS} -model-dir late -lm 0:3:{model}", 2).stderr
    assert not (here / "late").exists()


@pytest.mark.parametrize(
    "options",
    [
        "-lm 0:3:$PWD/c.e:8-lazy -lm 0:4:$PWD/c.e:KENLM -reordering 0 -config ''",
        "-lm 0:3:$PWD/c.e -reordering msd-fe -reordering-table tab/",
        "-lm 0:3:$PWD/c.e -config-add-feature-lines 'LexicalReordering name=Own path=/own.gz'",
        "-lm 0:3:$PWD/c.e -reordering hier-msd-fe -config-add-feature-lines 'LexicalReordering name=Own path=/own.gz'",
    ],
)
def test_moses_ini_is_mosess_and_names_our_files(moses, here, options):
    (here / "tab").mkdir()
    train(moses, here, f"{CORPUS} -first-step 4 {options}")
    ours = (here / "model" / "moses.ini").read_text()
    assert all(os.path.exists(path) for path in re.findall(r"path=(\S+)", ours) if path != "/own.gz")
    by_moses(moses, here, f"{CORPUS} -do-steps 9 {options}")
    assert ours == (here / "model" / "moses.ini").read_text()


def test_a_tables_name_loses_its_last_slash(stand_in, here):
    (here / "tab").mkdir()
    train(stand_in, here, f"{CORPUS} -do-steps 7 -reordering msd-fe -reordering-table tab/")
    assert (here / "tab.wbe-msd-backward-fe.gz").exists()


@pytest.mark.parametrize(("name", "heuristic"), ALIGNMENTS.items())
def test_a_heuristic_is_known_by_the_words_in_its_name(name, heuristic):
    assert heuristic_named(name) == heuristic


@pytest.mark.parametrize(("name", "heuristic"), ALIGNMENTS.items())
def test_moses_knows_a_heuristic_by_the_same_words(moses, tmp_path, name, heuristic):
    for direction, languages in (("forward", "e-f"), ("reverse", "f-e")):
        (tmp_path / f"giza.{languages}").mkdir()
        records = (STORED.parent / f"{direction}.A3.final").read_bytes()
        (tmp_path / f"giza.{languages}" / f"{languages}.A3.final.gz").write_bytes(gzip.compress(records))
    by_moses(moses, tmp_path, f"-do-steps 3 -alignment {name}")
    assert (tmp_path / "model" / f"aligned.{name}").read_text() == (STORED.parent / "symal" / heuristic).read_text()


def rewrite(folder, spelling, first=""):
    """Spell each word of the corpus anew, and perhaps its very first one in another way."""
    for side in ("f", "e"):
        lines = [line.split() for line in (folder / f"c.{side}").read_text().splitlines()]
        words = [[spelling.format(word, at) for at, word in enumerate(line)] for line in lines]
        words[0][0] = first or words[0][0]
        (folder / f"c.{side}").write_text(as_lines(words))


@pytest.mark.parametrize(
    ("options", "spelling"),
    [
        ("-xml", '<tree label="X{1}"> {0} </tree>'),
        ("-target-syntax", "<t>{0}|{1}</t>"),
        ("-factor-delimiter @@ -alignment-factors 1-1", "{1}@@{0}"),
    ],
)
def test_our_aligner_sees_neither_tags_nor_other_factors(stand_in, here, options, spelling):
    rewrite(here, spelling)
    train(stand_in, here, f"-corpus c -last-step 3 {options}")
    assert (here / "model" / "aligned.grow-diag-final").read_text() == run("align", *SAMPLE[:4]).out


def test_a_later_word_loses_the_factors_that_the_first_lacks(stand_in, here):
    rewrite(here, "{0}|{1}|x", first="first|0")
    train(stand_in, here, f"{CORPUS} -do-steps 4-6 -translation-factors 0,1-0,1")
    table = unzipped(here / "model" / "phrase-table.0,1-0,1.gz")
    assert (b"|1 " in table, b"|x" in table) == (True, False)


@pytest.mark.parametrize(
    ("options", "spelling", "first"),
    [
        ("-translation-factors 0,1-0,1", "{0}|{1}|x", "first|0"),
        ("-force-factored-filenames", "{0}|{1}", "first"),
        ("-force-factored-filenames", "{0}|{1}", "a"),
        ("-translation-factors 0,1-0,1", "{0}|{1}|x", "a"),
        ("-translation-factors 0,1-1 -factor-delimiter @", "{0}@{1}@x|y", "first@0"),
    ],
)
def test_factored_tables_are_mosess_whatever_the_first_word_has(moses, here, options, spelling, first):
    rewrite(here, spelling, first)
    (here / "theirs").mkdir()
    arguments = f"{CORPUS} -do-steps 4-7 -reordering msd-fe {options}"
    assert "Moses's own" not in train(moses, here, f"{arguments} -model-dir ours").stderr
    by_moses(moses, here, f"{arguments} -model-dir theirs")
    assert tables_in(here / "ours") == tables_in(here / "theirs")


def test_moses_and_the_wrapper_go_on_from_each_others_step_5(moses, here):
    for first, second, folder in ((train, by_moses, "one"), (by_moses, train, "two")):
        (here / folder).mkdir()
        first(moses, here, f"{CORPUS} -do-steps 4-5 -reordering msd-fe -model-dir {folder}")
        second(moses, here, f"-do-steps 6 -model-dir {folder}")
        train(moses, here, f"-do-steps 7 -reordering msd-fe -model-dir {folder}")
    assert tables_in(here / "one") == tables_in(here / "two")
    assert len(tables_in(here / "one")) == 4


def test_moses_decodes_with_a_model_made_from_text_alone(moses, here):
    run("lm", here / "c.e", "-o", here / "lm.arpa")
    train(moses, here, "-corpus c -reordering msd-bidirectional-fe -lm 0:3:$PWD/lm.arpa:8")
    decode = 'echo "wij moeten dit probleem aanpakken ." | "$MOSES/bin/moses" -f model/moses.ini'
    assert shell(decode, here, MOSES=moses).stdout == "we must tackle this problem . \n"
    assert sorted(os.listdir(here)) == ["c.e", "c.f", "c.links", "lm.arpa", "model"]


def change_corpus(here):
    for ending, name in (("f", "dev.nl"), ("e", "dev.en"), ("links", "dev.links")):
        shutil.copy(EXAMPLES / name, here / f"c.{ending}")


@pytest.mark.parametrize(("steps", "is_noted"), [("4-6", True), ("5-6", True), ("4-6", False)])
def test_lexicons_that_we_made_from_another_corpus_are_rebuilt(stand_in, here, steps, is_noted):
    train(stand_in, here, f"{CORPUS} -do-steps 4-6")
    if not is_noted:  # as release 0.1.0 left the folder
        (here / "model" / "lex-made.json").unlink()
    change_corpus(here)
    assert "Moses's own" not in train(stand_in, here, f"{CORPUS} -do-steps {steps}").stderr
    train(stand_in, here, f"{CORPUS} -do-steps 4-6 -model-dir fresh")
    assert tables_in(here / "model") == tables_in(here / "fresh")


def test_lexicons_that_the_user_edited_or_supplied_stay(stand_in, here):
    train(stand_in, here, f"{CORPUS} -do-steps 4-6")
    before = tables_in(here / "model")
    change_corpus(here)
    train(stand_in, here, f"{CORPUS} -do-steps 4 -model-dir other -lexical-file model/lex")
    assert tables_in(here / "model") == before
    (edited := here / "model" / "lex.f2e").write_text("we wij 1.0\n")
    for _ in range(2):
        assert "model/lex.f2e is not this corpus's lexicon" in train(stand_in, here, f"{CORPUS} -do-steps 4-6").stderr
        assert edited.read_text() == "we wij 1.0\n"
        assert tables_in(here / "model")["lex.e2f"] != before["lex.e2f"]


def test_a_lexicon_note_of_version_1_is_read(stand_in, here):
    (here / "model").mkdir()
    shutil.copy(DATA / "lexicon-note-v1.json", here / "model" / "lex-made.json")
    for name in ("lex.f2e", "lex.e2f"):
        (here / "model" / name).write_text("a a 1.0000000\n")
    train(stand_in, here, f"{CORPUS} -do-steps 4")
    assert "we wij " in (here / "model" / "lex.f2e").read_text()


def test_gizas_output_for_an_earlier_corpus_is_refused(stand_in, here):
    (here / "giza.f-e").mkdir()
    (output := here / "giza.f-e" / "f-e.A3.final.gz").touch()
    train(stand_in, here, "--aligner giza -corpus c -last-step 2")
    os.utime(output, (0, 0))
    assert "but Moses would reuse it" in train(stand_in, here, "--aligner giza -corpus c -last-step 2", 1).stderr


def test_a_second_corpus_is_refused_and_not_ignored(stand_in, here):
    assert "-corpus is given as b and as c" in train(stand_in, here, f"-corpus b {CORPUS} -do-steps 4", 2).stderr
    train(stand_in, here, f"-corpus c {CORPUS} -do-steps 4")


@pytest.mark.parametrize("data_home", ["data", "my data"])
def test_the_links_that_stand_for_a_path_with_a_space_are_not_in_the_cache(stand_in, here, data_home, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(here / data_home))
    monkeypatch.setenv("TMPDIR", str(here / "tmp"))
    (here / "tmp").mkdir()
    called = train(stand_in, here, "--aligner giza -corpus c -root-dir 'my model' -last-step 1").stdout.split()
    for folder in (os.environ["XDG_CACHE_HOME"], here / "tmp"):
        shutil.rmtree(folder, ignore_errors=True)
    assert os.path.samefile(called[called.index("-root-dir") + 1], here / "my model")
