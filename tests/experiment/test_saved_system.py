"""What the saved system learns from, and what it gives away."""

import json
import os
import random
import shutil
import warnings

import pytest
from experiments import contents, copy_sample, experiment, raw_lines, write
from support import DATA, EXAMPLES, lines_from, run

import reordertools as rt

COMPARE = ["--goal", "compare", "--work", "w"]
SECRET = "https://example.com/reset?token=s3cr3t"
# Synthetic pairs with words that the sample lacks.
NEW_PAIRS = [(f"wij steunen het {word} .", f"we support the {word[::-1]} .") for word in ("blarf", "gonk", "zwip")] * 3


def write_pairs(prefix, pairs):
    for side, language in enumerate(("nl", "en")):
        write(prefix.with_name(f"{prefix.name}.{language}"), [pair[side] for pair in pairs])
    return prefix


def sample_pairs(is_raw=False):
    read = raw_lines if is_raw else lambda name: (EXAMPLES / name).read_text().splitlines()
    return list(zip(read("train.nl"), read("train.en"), strict=True))


def decoded(system, lines):
    return rt.Translator(system, exact_matches=False, jobs=1).translate(lines)


@pytest.mark.parametrize(
    "flags",
    [[], ["--reorder", "learned", "--pieces", "source"], ["--align-flags", "--aligner eflomal"], ["--moses"]],
    ids=["baseline", "order and subwords", "another aligner", "Moses"],
)
def test_pairs_that_were_cut_off_as_dev_and_test_are_learned_after_scoring(flags, tmp_path, request):
    if flags == ["--moses"]:
        flags = ["--moses", request.getfixturevalue("moses"), "--tune-flags", "--maximum-iterations 1"]
    corpus = write_pairs(tmp_path / "c", sample_pairs() + NEW_PAIRS)
    result = experiment(tmp_path, "--corpus", corpus, *COMPARE, *flags)
    assert "trained again on all pairs, including the dev and test sets" in " ".join(result.out.split())
    assert "fralb" not in "".join(path.read_text() for path in tmp_path.glob("w/*/*/test.1.out"))
    sources, targets = map(list, zip(*NEW_PAIRS[:3], strict=True))
    assert decoded(tmp_path / "w", sources) == targets
    assert not experiment(tmp_path, "--corpus", corpus, *COMPARE, *flags).made


def test_retraining_keeps_the_weights_the_preorderer_and_the_earlier_links(tmp_path):
    corpus = write_pairs(tmp_path / "c", sample_pairs() + NEW_PAIRS)
    made = experiment(tmp_path, "--corpus", corpus, *COMPARE, "--reorder", "learned").made
    work = tmp_path / "w"
    variant = json.loads((work / "system/system.json").read_text())["variant"]
    assert [name for name in made if name.startswith("all/") and "model" in name] == [
        f"all/ngram/{variant}/model/model.json"
    ]
    kept, tuned = (
        json.loads((work / name / "model.json").read_text()) for name in ("system/decoder", f"ngram/{variant}/model.1")
    )
    assert (kept["weights"], kept["search"]) == (tuned["weights"], tuned["search"])
    assert (work / "all/given/train.tgt").read_text() == (tmp_path / "c.en").read_text()
    assert (work / "all/data/train.links").read_text().startswith((work / "data/train.links").read_text())


def test_the_users_own_links_of_held_out_pairs_are_used(tmp_path):
    corpus = copy_sample(tmp_path / "c", ["train"], ["nl", "en", "links"])
    experiment(tmp_path, "--corpus", corpus, *COMPARE, "--dev", EXAMPLES / "dev")
    links = [
        [set(line.split()) for line in path.read_text().splitlines()]
        for path in (tmp_path / "w/all/data/train.links", EXAMPLES / "train.links")
    ]
    assert links[0] == links[1]


def test_given_dev_and_test_sets_are_never_trained_on(tmp_path):
    result = experiment(tmp_path, *COMPARE)
    assert "trained again" not in result.out
    assert not (tmp_path / "w/all").exists()


def test_every_corpus_is_trained_on(tmp_path):
    first = copy_sample(tmp_path / "a", endings=["nl", "en", "links"])
    second = write(tmp_path / "more.tsv", map("\t".join, NEW_PAIRS))
    result = experiment(tmp_path, "--corpus", first, "--corpus", second, *COMPARE)
    assert "a/train.links is not used, since another corpus has no such file" in result.err
    assert (tmp_path / "w/given/train.src").read_text().splitlines() == [one for one, _ in sample_pairs() + NEW_PAIRS]
    assert (tmp_path / "w/given/dev.src").read_text() == (EXAMPLES / "dev.nl").read_text()
    assert decoded(tmp_path / "w", [NEW_PAIRS[0][0]]) == [NEW_PAIRS[0][1]]
    assert "--dev is given 2 times" in experiment(tmp_path, "--dev", first, "--dev", second, status=2).err


@pytest.mark.filterwarnings("ignore::reordertools.ReorderWarning")
def test_sets_are_cut_across_the_ends_of_several_corpora_and_one_raw_corpus_makes_all_raw(tmp_path):
    pairs = sample_pairs()[:380] + sample_pairs(is_raw=True)[380:]
    corpora = [
        write_pairs(tmp_path / f"c{start}", pairs[start:end]) for start, end in ((0, 330), (330, 380), (380, 400))
    ]
    rt.run_experiment(corpus=corpora, src="nl", tgt="en", work=tmp_path / "w", goals="given/dev.src")
    staged = [(tmp_path / f"w/given/raw/{part}.src").read_text().splitlines() for part in ("train", "dev", "test")]
    assert staged == [[one for one, _ in pairs[start:end]] for start, end in ((0, 320), (320, 360), (360, 400))]


def word_for_word(count):
    """Synthetic raw pairs with enough words for the aligner to tell a wrong pair."""
    chance = random.Random(1)
    words = [("".join(chance.choices("bdgaei", k=5)), "".join(chance.choices("ptkouy", k=5))) for _ in range(150)]
    sentences = (chance.sample(words, chance.randint(5, 9)) for _ in range(count))
    return [tuple(" ".join(side).capitalize() + "." for side in zip(*one, strict=True)) for one in sentences]


@pytest.fixture(scope="module")
def private(tmp_path_factory):
    """An experiment on a corpus that only its owner can read, and the corpus's pairs by their kind."""
    folder, pairs = tmp_path_factory.mktemp("private"), word_for_word(606)
    kinds = {
        "uneven": [("Hallo.", " ".join(pair[1] for pair in pairs[:4]))],
        "unrelated": [(pairs[at][0], pairs[at + 1][1]) for at in (600, 602, 604)],
        "new": [("Goede reis, schatje!", "Bon voyage, darling!")],
        "secret": [tuple(f"{side[:-1]} {SECRET} {who}@example.com." for side in pairs[0]) for who in ("ann", "bob")],
    }
    odd = [pair for some in kinds.values() for pair in some]
    corpus = write_pairs(folder / "c", [*odd[::2], *pairs[:600], *odd[1::2]])  # some are trained on, some held out
    (folder / "c.en").chmod(0o600)
    experiment(folder, "--corpus", corpus, *COMPARE, "--pieces", "no")
    return folder / "w", kinds | {"right": pairs[:600]}


def test_exact_matches_come_only_from_pairs_that_look_like_translations(private):
    work, kinds = private
    translator = rt.Translator(work, jobs=1)
    for kind, pairs in kinds.items():
        matches = {one.is_exact_match for one in translator.translate_with_links([source for source, _ in pairs])}
        assert matches == {kind not in ("uneven", "unrelated")}, kind


def test_what_is_shared_holds_no_sentence_no_address_and_no_whole_path(private):
    work, kinds = private
    shared = b"".join([*contents(work / "system").values(), (work / "ngram/scores.txt").read_bytes()])
    for text in (kinds["right"][5][0], kinds["right"][5][1], "s3cr3t", "ann@", "bob@", str(work.parent)):
        assert text.encode() not in shared, text
    assert str(work.parent) not in (work / "ngram/report.html").read_text()
    assert SECRET in decoded(work, [kinds["secret"][0][0]])[0]


def test_a_copied_system_works_without_the_corpus_unless_that_is_copied_in(private, tmp_path):
    work, kinds = private
    (source, target), copy = kinds["new"][0], shutil.copytree(work / "system", tmp_path / "system")
    for model in (work, work / "system"):
        result = run("translate", "--model", model, input=source)
        assert (result.out, result.err) == (f"{target}\n", "")
    shutil.copy(DATA / "system-v3/exact-matches.bin", tmp_path)  # another corpus's, where a work folder has its own
    result = run("translate", "--model", copy, "--format", "json", input=f"{source}\nGoede reis!")
    assert [json.loads(line)["is_exact_match"] for line in result.out.splitlines()] == [False, False]
    (notice,) = result.err.splitlines()
    assert "works without exact matches; to have them, copy exact-matches.bin" in notice
    assert not run("translate", "--model", copy, "--no-exact-matches", input=source).err
    shutil.copy(work / "exact-matches.bin", copy)
    with warnings.catch_warnings(action="error"):
        assert rt.Translator(copy).translate([source]) == [target]
    assert (
        "would destroy the exact" in run("translate", "--model", work, "-o", work / "exact-matches.bin", status=2).err
    )


def test_the_language_model_has_no_4gram_that_was_seen_once(private):
    work, _ = private
    text = f" {(work / 'all/given/train.tgt').read_text()}".replace("\n", " </s> <s> ")
    grams = [
        line.split("\t")[1]
        for line in lines_from(rt.export_ngram, work / "system/decoder", "target-lm")
        if "\t" in line
    ]
    longest = [gram for gram in grams if gram.count(" ") == 3]
    assert longest
    assert min(f" <s>{text}".count(f" {gram} ") for gram in longest) == 2


def permissions_in(folder):
    """Those of the group and of others."""
    return {path.stat().st_mode & 0o077 for path in [folder, *folder.rglob("*")]}


def test_a_work_folder_is_no_more_readable_than_its_corpus(private):
    assert permissions_in(private[0]) == {0}


@pytest.fixture
def usual_umask():
    before = os.umask(0o022)
    yield
    os.umask(before)


@pytest.mark.parametrize(
    ("name", "mode", "left"), [("c/dev.en", 0o640, {0o040, 0o050}), ("c/train.nl", 0o600, {0}), ("c", 0o700, {0})]
)
def test_a_work_folder_follows_an_input_that_becomes_private(name, mode, left, tmp_path, usual_umask):
    flags = ["--corpus", copy_sample(tmp_path / "c"), "--work", "w", "--goal", "filters"]
    experiment(tmp_path, *flags)
    assert permissions_in(tmp_path / "w") == {0o044, 0o055}
    (tmp_path / name).chmod(mode)
    experiment(tmp_path, *flags)
    assert permissions_in(tmp_path / "w") == left


def test_the_users_own_files_and_folders_in_a_work_folder_keep_their_modes(tmp_path, usual_umask):
    corpus = copy_sample(tmp_path / "w/data")
    (tmp_path / "w/data/train.en").chmod(0o600)
    experiment(tmp_path, "--corpus", corpus, "--work", "w", "--goal", "filters")
    modes = [(tmp_path / "w" / name).stat().st_mode & 0o777 for name in ("data", "data/train.nl", "data/train.links")]
    assert modes == [0o755, 0o644, 0o600]
