"""Against real Moses. These run when MOSES names a compiled checkout."""

import gzip
import json
import os
import random
import shutil
from itertools import product

import pytest
from by_moses import SCORINGS, VARIETIES, phrase_files, phrases_by_moses, table_by_moses, tied_pairs
from experiments import write
from support import BIN, DATA, EXAMPLES, ROOT, SAMPLE, as_lines, lines_from, random_pairs, run, shell, write_corpus

import reordertools as rt
from reordertools.translation.moses.plain_paths import PlainPaths
from reordertools.translation.moses.train_script import PerlOptions


@pytest.mark.parametrize("kind", ["wbe", "phrase", "hier"])
@pytest.mark.parametrize("orientations", ["msd", "mslr", "monotonicity", "leftright"])
def test_every_model_is_mosess_on_random_pairs(moses, kind, orientations, tmp_path):
    files = write_corpus(tmp_path, random_pairs(kind, 500, longest=14))[1::2]
    weights = tmp_path / "weights"
    weights.write_text(as_lines([round(random.Random(n).uniform(0.01, 3), 3)] for n in range(500)))
    corpus = rt.AlignedCorpus(source=files[0], target=files[1], links=files[2])
    for ending, smoothing, has_weights in VARIETIES:
        weighted = weights if has_weights else None
        name = f"{kind}-{orientations}-{ending}"
        ours = lines_from(rt.build_table, corpus, model=name, smoothing=smoothing, instance_weights=weighted)
        assert ours == table_by_moses(moses, tmp_path, files, name, smoothing, weighted)


@pytest.mark.parametrize(
    ("corpus", "name"),
    [
        ("de-en", "wbe-msd-bidirectional-fe"),
        ("en-ja", "hier-mslr-bidirectional-fe"),
        ("en-de-long", "phrase-mslr-bidirectional-fe"),
    ],
)
def test_whole_corpora_are_mosess(moses, shared, corpus, name, tmp_path):
    files = [shared / "corpora" / corpus / f"train.{ending}" for ending in (*corpus.split("-")[:2], "links")]
    ours = lines_from(rt.build_table, rt.AlignedCorpus(source=files[0], target=files[1], links=files[2]), model=name)
    theirs = table_by_moses(moses, tmp_path, files, name)
    assert next(((a, b) for a, b in zip(ours, theirs, strict=True) if a != b), None) is None


@pytest.mark.parametrize("name", SCORINGS)
def test_phrase_tables_are_mosess_on_random_pairs(moses, name, tmp_path):
    pairs, (options, weighted) = tied_pairs(name, 2000), SCORINGS[name]
    corpus = write_corpus(tmp_path, pairs)
    weights = tmp_path / "weights" if weighted else None
    if weights:
        weights.write_text(as_lines([round(random.Random(n).uniform(0.01, 12), n % 3 + 2)] for n in range(len(pairs))))
    flags = [*options.split(), *["--instance-weights", weights] * weighted, "--memory", "1M"]
    run("phrases", *corpus, *flags, "--max-phrase-length", 12, "-o", tmp_path, "--lexicon", tmp_path)
    assert phrase_files(tmp_path) == phrase_files(phrases_by_moses(moses, tmp_path, corpus[1::2], options, weights, 12))


@pytest.mark.parametrize(("corpus", "name"), [("de-en", "ems"), ("en-ja", "plain"), ("en-de-long", "kneser-ney")])
def test_whole_corporas_phrase_tables_are_mosess(moses, shared, corpus, name, tmp_path):
    files = [shared / "corpora" / corpus / f"train.{ending}" for ending in (*corpus.split("-")[:2], "links")]
    flags = [f"--{part}={file}" for part, file in zip(("source", "target", "links"), files, strict=True)]
    run("phrases", *flags, *SCORINGS[name][0].split(), "-o", tmp_path, "--lexicon", tmp_path)
    theirs = phrase_files(phrases_by_moses(moses, tmp_path, files, SCORINGS[name][0]))
    assert [ours == their for ours, their in zip(phrase_files(tmp_path), theirs, strict=True)] == [True] * 3


TRAIN = """
mkdir -p "$HERE/model"; cp "$EXAMPLES/train.nl" "$HERE/my corpus.nl"; cp "$EXAMPLES/train.en" "$HERE/my corpus.en"
cp "$EXAMPLES/train.links" "$HERE/model/aligned.grow-diag-final-and"
reorder-lm "$EXAMPLES/train.en" -o "$HERE/my lm.arpa"
train() {
  reorder-train-model -root-dir "$HERE" -corpus "$HERE/my corpus" -f nl -e en -alignment grow-diag-final-and \
    -reordering graph-msd-bidirectional-fe,hier-mslr-fe -lm "0:3:$HERE/my lm.arpa:8" -max-phrase-length 3 --cores=2 "$@"
}
train -first-step 4 -last-step 6
test ! -e "$HERE/model/moses.ini"
train -first-step 7
"$MOSES/scripts/training/filter-model-given-input.pl" "$PWD/filtered" <(cat "$HERE/model/moses.ini") "$EXAMPLES/dev.nl"
"$MOSES/bin/processLexicalTable" -in filtered/reordering-table.graph* -out binary
"$MOSES/bin/moses" -f "$HERE/model/moses.ini" < "$EXAMPLES/test.nl" > translated
"""


def test_the_wrapper_trains_a_system_in_a_path_with_spaces(moses, tmp_path):
    here = tmp_path / "it's $(my) work"
    result = shell(TRAIN, tmp_path, MOSES=moses, HERE=here, EXAMPLES=EXAMPLES)
    assert result.returncode == 0, result.stderr
    table = here / "model" / "reordering-table.graph-msd-bidirectional-fe.gz"
    assert gzip.decompress(table.read_bytes()) == run("table", *SAMPLE, "--max-phrase-length", 3).stdout
    assert "type=hier-mslr-backward-fe-allff" in (here / "model" / "moses.ini").read_text()
    assert (tmp_path / "binary.binlexr.idx").exists()
    assert (tmp_path / "translated").read_text().startswith("we must tackle this problem .")


def test_the_wrapper_builds_factored_tables(moses, tmp_path):
    for language in ("nl", "en"):
        lines = map(str.split, (EXAMPLES / f"train.{language}").read_text().splitlines())
        (tmp_path / f"c.{language}").write_text(
            as_lines([f"{word.upper()}|{word}" for word in words] for words in lines)
        )
    script = """
    reorder-train-model -corpus c -f nl -e en -alignment-file "$EXAMPLES/train" -alignment links -do-steps 7 \
      -reordering graph-msd-bidirectional-fe -reordering-factors 1-1
    gzip -dc model/reordering-table.1-1.graph-msd-bidirectional-fe.gz"""
    assert shell(script, tmp_path, MOSES=moses, EXAMPLES=EXAMPLES).stdout == run("table", *SAMPLE).out


def test_the_recipe_tunes_and_decodes_with_moses(moses, tmp_path):
    corpus = 'CORPUS="$EXAMPLES/train" SRC=nl TGT=en'
    script = f'make -j2 {corpus} MOSES="$MOSES" WORK="$WORK" REORDER=collins TUNINGS=2 THREADS=1'
    result = shell(script, ROOT, EXAMPLES=EXAMPLES, MOSES=moses, WORK=tmp_path)
    assert result.returncode == 0, result.stderr
    rows = [line.split() for line in (tmp_path / "moses" / "scores.txt").read_text().splitlines()[3:7]]
    assert [row[0] for row in rows] == ["system", "baseline", "collins", "graph"]
    assert "spread" in rows[0]
    assert float(rows[2][1]) > 95


def test_more_target_text_gives_moses_a_second_language_model(moses, tmp_path):
    settings = ["--moses", moses, "--reorder", "none", "--tables", "none", "--mono", EXAMPLES / "train.nl"]
    run("experiment", *settings, "--work", tmp_path)
    config = (tmp_path / "system" / "decoder" / "moses.ini").read_text()
    assert ("mono-lm.bin" in config, config.count("KENLM"), "LM1=" in config) == (True, 2, True)


def test_long_references_get_a_fitted_word_penalty_and_small_steps(moses, tmp_path):
    for language in ("nl", "en"):
        lines = (EXAMPLES / f"dev.{language}").read_text().splitlines()
        (tmp_path / f"dev.{language}").write_text(as_lines(lines[at : at + 5] for at in range(0, 30, 5)))
    corpus = ["--corpus", EXAMPLES / "train", "--src", "nl", "--tgt", "en", "--work", tmp_path / "work"]
    settings = ["--moses", moses, "--reorder", "none", "--tables", "none", "--goal", "moses/baseline/tuned.1.ini"]
    run("experiment", *corpus, *settings, "--dev", tmp_path / "dev")
    assert "length ratio" in (tmp_path / "work/logs/moses.baseline.untuned.ini.log").read_text()
    assert "kbmira -r 1 -C 0.0001" in (tmp_path / "work/logs/moses.baseline.tuned.1.ini.log").read_text()


def test_a_moses_system_is_made_under_a_path_with_spaces_and_can_be_moved(moses, tmp_path):
    for part, language in product(("train", "dev", "test"), ("nl", "en")):
        rt.tokenize(EXAMPLES / f"{part}.{language}", tmp_path / f"{part}.{language}", lang=language, undo=True)
    work = tmp_path / "my work"
    corpus = ["--corpus", tmp_path / "train", "--src", "nl", "--tgt", "en"]
    run("experiment", *corpus, "--work", work, "--moses", moses, "--reorder", "learned", "--tables", "none")
    (work / "system").rename(tmp_path / "moved")
    shutil.rmtree(work)
    with rt.Translator(tmp_path / "moved") as translator:
        assert translator.translate(["wij moeten dit probleem aanpakken.", ""]) == ["we must tackle this problem.", ""]
        assert translator.translate(["[x]"] * 2000) == translator.translate(["[x]"]) * 2000


def test_a_changed_moses_is_noticed_and_the_results_are_the_same(moses, tmp_path):
    arguments = ["experiment", "--reorder", "none", "--tables", "none", "--work", tmp_path / "work", "--verbose"]
    first = run(*arguments, "--moses", moses)
    system = {path: path.read_bytes() for path in (tmp_path / "work" / "system" / "decoder").iterdir()}
    assert "making" not in run(*arguments, "--moses", moses).err
    for part in ("bin", "scripts"):
        shutil.copytree(moses / part, tmp_path / "moses" / part, symlinks=part == "scripts")
    second = run(*arguments, "--moses", tmp_path / "moses")
    assert "made moses/baseline/tuned.1.ini" in second.err
    assert (second.out, {path: path.read_bytes() for path in system}) == (first.out, system)
    with open(tmp_path / "moses" / "bin" / "moses", "ab") as program:
        program.write(b"\0")
    third = run(*arguments, "--moses", tmp_path / "moses").err
    assert ("made moses/baseline/test.1.out" in third, "made moses/lm.bin" in third) == (True, False)
    (tmp_path / "moses" / "bin" / "pro").unlink()
    assert run(*arguments, "--moses", tmp_path / "moses", status=2).err.endswith("/moses/bin/pro\n")
    run(*arguments, "--clean")
    assert not (tmp_path / "work").exists()


def test_gizas_directions_are_joined_as_the_flags_say(moses, tmp_path):
    if not os.environ.get("GIZA"):
        pytest.skip("set GIZA to the folder with GIZA++, snt2cooc.out and mkcls")
    for language in ("nl", "en"):
        shutil.copy(EXAMPLES / f"train.{language}", tmp_path)
    arguments = ["experiment", "--corpus", "train", "--src", "nl", "--tgt", "en", "--work", ".", "--verbose"]
    arguments += ["--moses", moses, "--giza", os.environ["GIZA"], "--goal", "data/train.links", "--align-flags"]
    directions = [tmp_path / "moses" / "giza" / f"giza.{way}" / f"{way}.A3.final.gz" for way in ("tgt-src", "src-tgt")]
    for heuristic, steps in (("union", 2), ("intersect", 1)):
        assert run(*arguments, f"--heuristic {heuristic}", cwd=tmp_path).err.count("making") == steps
        joined = run("align", "--giza", *directions, "--heuristic", heuristic).out
        assert (tmp_path / "data" / "train.links").read_text() == joined
    assert "do not go with GIZA++" in run(*arguments, "--aligner eflomal", cwd=tmp_path, status=2).err


@pytest.mark.parametrize("spelling", ["&lt; &amp; [", "< & ["])
def test_a_moses_system_writes_prepared_text_as_its_corpus_does(moses, spelling, tmp_path):
    for part, language in product(("train", "dev", "test"), ("nl", "en")):
        text = (EXAMPLES / f"{part}.{language}").read_text()
        (tmp_path / f"{part}.{language}").write_text(text.replace("problem", spelling))
    corpus = ["--corpus", tmp_path / "train", "--src", "nl", "--tgt", "en", "--work", tmp_path / "work"]
    run("experiment", *corpus, "--moses", moses, "--reorder", "none", "--tables", "none")
    with rt.Translator(tmp_path / "work") as translator:
        assert translator.translate(["wij moeten dit probleem aanpakken ."]) == [f"we must tackle this {spelling} ."]


EMS = """
[GENERAL]
working-dir = {work}
input-extension = nl
output-extension = en
pair-extension = nl-en
moses-src-dir = {moses}
moses-bin-dir = $moses-src-dir/bin
moses-script-dir = $moses-src-dir/scripts
external-bin-dir = {giza}
decoder = $moses-bin-dir/moses
{general}
[CORPUS]
max-sentence-length = 80
[CORPUS:sample]
raw-stem = {examples}/train
[LM]
order = 3
type = 8
[LM:sample]
lm = {work}/lm.arpa
[TRAINING]
alignment-symmetrization-method = grow-diag-final-and
{training}
[TUNING]
tuning-script = $moses-script-dir/training/mert-moses.pl
tuning-settings = "-mertdir $moses-bin-dir --batch-mira --maximum-iterations 1"
raw-input = {examples}/dev.nl
raw-reference = {examples}/dev.en
nbest = 10
[EVALUATION]
multi-bleu = $moses-script-dir/generic/multi-bleu.perl
[EVALUATION:test]
raw-input = {examples}/test.nl
raw-reference = {examples}/test.en
[REPORTING]
"""


TRUECASING = """
input-truecaser = $moses-script-dir/recaser/truecase.perl
output-truecaser = $moses-script-dir/recaser/truecase.perl
detruecaser = $moses-script-dir/recaser/detruecase.perl
[TRUECASER]
trainer = $moses-script-dir/recaser/train-truecaser.perl
"""


@pytest.mark.parametrize("with_giza", [True, False])
def test_the_ems_snippet_reorders_all_three_sets_after_truecasing(moses, with_giza, tmp_path):
    if with_giza and not os.environ.get("GIZA"):
        pytest.skip("set GIZA to the folder with GIZA++, snt2cooc.out and mkcls")
    snippet = (
        (ROOT / "moses_integration" / "ems-reordering.config").read_text().replace("/path/to/reordertools", str(ROOT))
    )
    snippet = snippet.replace("--lang $input-extension -R 0.9", f"--model {DATA}/preorderer-v1-text.model")
    general, training = snippet.split("[GENERAL]")[1].split("[TRAINING]")
    general += TRUECASING
    examples, cased = tmp_path / "examples", tmp_path / "cased"
    for name in (f"{part}.{language}" for part in ("train", "dev", "test") for language in ("nl", "en")):
        write(examples / name, [line[0].upper() + line[1:] for line in (EXAMPLES / name).read_text().splitlines()])
    training += 'score-settings = "--GoodTuring --MinScore 2:0.0001"'
    giza = os.environ["GIZA"] if with_giza else tmp_path
    parts = {"general": general, "training": training, "examples": examples, "giza": giza}
    (tmp_path / "config").write_text(EMS.format(work=tmp_path, moses=moses, **parts))
    rt.estimate_lm(EXAMPLES / "train.en", tmp_path / "lm.arpa")
    result = shell('"$MOSES/scripts/ems/experiment.perl" -config config -no-graph -exec', tmp_path, MOSES=moses)
    assert "crashed" not in result.stdout + result.stderr, result.stdout
    for pattern, part in (
        ("corpus/sample.split.1.nl", "train"),
        ("tuning/input.split.1", "dev"),
        ("evaluation/test.input.split.1", "test"),
    ):
        truecase = '"$MOSES/scripts/recaser/truecase.perl" -model truecaser/truecase-model.1.nl'
        shell(f"{truecase} < examples/{part}.nl > cased", tmp_path, MOSES=moses)
        expected = lines_from(rt.reorder_source, cased, model=DATA / "preorderer-v1-text.model")
        assert (tmp_path / pattern).read_text().splitlines() == expected
    assert (tmp_path / "model" / "reordering-table.1.graph-msd-bidirectional-fe.gz").exists()
    said = "".join(path.read_text() for path in tmp_path.glob("steps/1/TRAINING_*.STDERR"))
    assert ("align words with reordertools" in said, "phrase table with reordertools" in said) == (not with_giza, True)
    assert "Moses's own" not in said
    assert (tmp_path / "evaluation" / "test.output.1").read_text().startswith("we must tackle this problem")


CONFIG_OPTIONS = [
    "",
    "-reordering distance",
    "-hierarchical -glue-grammar",
    "-translation-factors 0-0 -decoding-steps t0",
    "-translation-factors 0-0 -decoding-steps t0 -reordering distance",
    "-translation-factors 0-0 -decoding-steps t0 -reordering msd-fe",
    "-translation-factors 0-0 -decoding-steps t0 -reordering msd-fe -reordering-factors 0-0",
    "-translation-factors 0-0+1-1 -decoding-steps t0,t1 -reordering msd-fe,hier-mslr-f -reordering-factors 0-0+1-1",
    "-reordering-factors 1-1",
    "-osm-model osm/ -osm-setting 0-0",
    "-reordering msd-fe -reordering-table ../tables/one -phrase-translation-table phrases:0:4",
    "-reordering msd-fe -additional-ini '[feature]<br>LexicalReordering name=Own type=wbe-msd-backward-fe path=own'",
    "-additional-ini-file lm:lm",
]


@pytest.mark.parametrize("options", CONFIG_OPTIONS)
def test_the_wrapper_writes_mosess_own_configuration(moses, options, tmp_path):
    (tmp_path / "lm").write_text("# any file\n")
    arguments = f"-root-dir . -f de -e en -first-step 9 -lm 0:3:$PWD/lm:8 {options}"
    script = f"""perl "$MOSES/scripts/training/train-model.perl" {arguments} -config theirs
    reorder-train-model {arguments} -config ours"""
    result = shell(script, tmp_path, MOSES=moses)
    assert result.returncode == 0, result.stderr
    assert (tmp_path / "ours").read_text() == (tmp_path / "theirs").read_text()


def test_ems_sees_a_failed_reordering(moses, tmp_path):
    """Its last line is not UTF-8, so the output is cut short but not empty, which EMS would notice."""
    shutil.copytree(EXAMPLES, tmp_path / "examples")
    for language, last in (("nl", b"sch\xf6n\n"), ("en", b"fine\n")):
        (tmp_path / "examples" / f"dev.{language}").write_bytes(
            (EXAMPLES / f"train.{language}").read_bytes() * 9 + last
        )
    general = f"""input-splitter = "sh -c '{BIN}/reorder-source --model {DATA}/preorderer-v1-text.model' reorder"
splitter-model = /dev/null"""
    parts = {"general": general, "training": "", "examples": tmp_path / "examples", "giza": tmp_path}
    (tmp_path / "config").write_text(EMS.format(work=tmp_path, moses=moses, **parts))
    rt.estimate_lm(EXAMPLES / "train.en", tmp_path / "lm.arpa")
    shell('"$MOSES/scripts/ems/experiment.perl" -config config -no-graph -exec', tmp_path, MOSES=moses)
    (digest,) = tmp_path.glob("steps/1/TUNING_split-input*.digest")
    assert digest.read_text() == "error\n"


def test_lm_and_words_work_with_kenlms_own_programs(moses, tmp_path):
    script = """
    reorder-lm "$EXAMPLES/train.en" -o lm.arpa; "$MOSES/bin/build_binary" trie lm.arpa lm.binary >&2
    echo 'tackle must we' | reorder-words --lm lm.binary"""
    assert shell(script, tmp_path, MOSES=moses, EXAMPLES=EXAMPLES).stdout == "we must tackle\n"


def test_perl_options_are_read_in_each_spelling():
    script = "GetOptions('root-dir=s' => \\$a, 'f=s' => \\$b, 'first-step=i' => \\$c, 'mgiza' => \\$d, 'lm=s' => \\@e)"
    options = PerlOptions(script, ["--ROOT", "a b", "-f", "-x", "-first=4", "-mgiza", "-lm", "1", "--lm=2"])
    assert json.dumps(options.given) == json.dumps(
        [
            ["root-dir", ["a b"]],
            ["f", ["-x"]],
            ["first-step", ["4"]],
            ["mgiza", []],
            ["lm", ["1"]],
            ["lm", ["2"]],
        ]
    )
    with pytest.raises(rt.OptionError, match="not an option"):
        PerlOptions(script, ["-nothing"])


def test_a_plain_name_reads_and_writes_the_real_files(tmp_path):
    (tmp_path / "my file.de").write_text("read")
    paths = PlainPaths()
    plain = paths.prefix(str(tmp_path / "my file"))
    assert " " not in plain
    with open(f"{plain}.de") as given, open(f"{plain}.gz", "w") as written:
        written.write(given.read())
    paths.settle()
    assert (tmp_path / "my file.gz").read_text() == "read"
