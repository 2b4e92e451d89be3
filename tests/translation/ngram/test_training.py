import os
import random
import shutil
import struct
import sys
from array import array
from pathlib import Path

import psutil
import pytest
import slow_training
from support import (
    DATA,
    arpa_entries,
    as_lines,
    corpus_of,
    lines_from,
    quiet_kenlm,
    random_pairs,
    refusal,
    run,
    without_single_4grams,
    write_corpus,
    zipf_text,
)

import reordertools as rt
from reordertools.base.storage import mapped
from reordertools.base.storage._mapped_words import WORD_ITEMS
from reordertools.translation.ngram.model._target import TargetModels
from reordertools.translation.ngram.model.folder import TARGET_PARTS, load_model, part_paths, read_description

pytestmark = pytest.mark.filterwarnings("ignore::reordertools.ReorderWarning")

ODD_WORDS = ("a", "b", "ab", "a!", "é", "|", "_", "\x01", "a\x01", "NULL")
TUPLE = struct.Struct("<16x 2I 2f 56x")  # its first target word, how many it has, and its estimates
SENTENCE = "wij moeten dit probleem aanpakken ."


def contents(folder):
    return {path.name: path.read_bytes() for path in folder.iterdir()}


def listed(folder):
    found = {}
    for line in lines_from(rt.export_ngram, folder, "tuples"):
        token, gaps, sources, targets, *rest = line.split(" ")
        middle, end = int(sources), int(sources) + int(targets)
        key = token, int(gaps), tuple(rest[:middle]), tuple(rest[middle:end])
        assert key not in found
        found[key] = list(map(float, rest[end:]))
    return found


def larger_pairs(count):
    chance = random.Random(1)
    return [
        (source, target, sorted({(chance.randrange(len(source)), j) for j in range(len(target)) if j % 4}))
        for source, target in zip(zipf_text(1, count), zipf_text(2, count), strict=True)
        if source and target
    ]


@pytest.mark.kernels
@pytest.mark.parametrize(
    ("method", "unlinked", "table", "count"),
    [("unfold", "both", "fe", 150), ("unfold", "next", "f", 12), ("regular", "previous", "fe", 12)],
)
def test_the_tuples_and_their_scores_equal_the_obvious_count(method, unlinked, table, count, tmp_path):
    pairs = [*random_pairs(count, count, words=ODD_WORDS), ([], ["a"], []), (["b"], [], []), ([], [], [])]
    sides, model = ["next", "previous"] if unlinked == "both" else [unlinked], f"mslr-bidirectional-{table}"
    lines = lines_from(rt.build_table, corpus_of(pairs), model=model)
    random.Random(1).shuffle(lines)
    (path := tmp_path / model).write_text("".join(f"{line}\n" for line in lines))
    rt.train_ngram(
        corpus_of(pairs), folder := tmp_path / "m", method=method, unlinked=unlinked, reordering_tables=[path]
    )
    expected = slow_training.with_table(slow_training.tuple_list(pairs, method == "unfold", sides), pairs, model)
    assert listed(folder) == {key: pytest.approx(scores, abs=1e-4) for key, scores in expected.items()}
    classes = dict(line.split(" ") for line in lines_from(rt.export_ngram, folder, "classes"))
    texts = {
        ("target-lm", 4): [target for _, target, _ in pairs],
        ("class-lm", 6): [map(classes.get, target) for _, target, _ in pairs],
    }
    for (part, order), text in texts.items():
        expected = arpa_entries(lines_from(rt.estimate_lm, as_lines(text).splitlines(), order=order))
        expected = without_single_4grams(expected, text) if part == "target-lm" else expected
        found = arpa_entries(lines_from(rt.export_ngram, folder, part))
        # If no 4-gram is left, the 3-grams are the longest, and their backoff weights of 1 are not written.
        assert {key: 0 for key in expected if key[1]} | found == pytest.approx(expected, abs=1e-5)


def test_any_jobs_and_memory_give_the_same_bytes_and_the_tuple_model_of_the_whole_text(tmp_path):
    corpus = write_corpus(tmp_path, pairs := larger_pairs(25_000))
    run("table", *corpus, "--model", "msd-bidirectional-fe", "-o", table := tmp_path / "table")
    for name, options in (("roomy", ["-j", 3]), ("tight", ["-j", 1, "--memory", "1M"])):
        run("ngram", "train", *corpus, "--reordering-table", table, "--model", tmp_path / name, *options)
    assert contents(tmp_path / "roomy") == contents(tmp_path / "tight")
    cuts = slow_training.cuts_of(pairs, True, ["next", "previous"])
    expected = arpa_entries(lines_from(rt.estimate_lm, [" ".join(one[0] for one in cut) for cut in cuts]))
    found = arpa_entries(lines_from(rt.export_ngram, tmp_path / "tight", "tuple-lm"))
    assert found.keys() == expected.keys()
    assert max(abs(found[key] - expected[key]) for key in found) < 1e-3  # one n-gram's count depends on the numbering


@pytest.mark.kernels
def test_each_tuples_estimates_are_what_kenlm_gives_its_words(tmp_path):
    rt.train_ngram(corpus_of(larger_pairs(1500)), folder := tmp_path / "m", memory="1M")  # in several batches
    classes = dict(line.split(" ") for line in lines_from(rt.export_ngram, folder, "classes"))
    files = {part: mapped.MappedFile.open(path) for part, path in part_paths(folder, read_description(folder)).items()}
    target = TargetModels(*map(files.get, TARGET_PARTS))
    *_, tuples, spellings = files["tuples"].arrays(*WORD_ITEMS, 24, TUPLE.size, 4)
    spelt = [target.words[number] for number in array("I", spellings.read(0, spellings.count))]
    rows = list(TUPLE.iter_unpack(tuples.read(0, tuples.count)))
    assert len(rows) * TUPLE.size > 1 << 17
    for column, (part, name_of) in enumerate((("target-lm", str), ("class-lm", classes.get))):
        rt.export_ngram(folder, part, output=tmp_path / part)
        model = quiet_kenlm(tmp_path / part)
        phrases = (" ".join(map(name_of, spelt[first : first + count])) for first, count, *_ in rows)
        expected = [model.score(phrase, bos=False, eos=False) for phrase in phrases]
        assert [estimates[column] for _, _, *estimates in rows] == pytest.approx(expected, abs=1e-4)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux says how much of its files a process holds")
def test_a_residence_gives_a_files_pages_back(tmp_path):
    mapped.save_arrays([[bytes(1 << 20)] * 48], str(tmp_path / "large"))
    before, file = psutil.Process().memory_info().shared, mapped.MappedFile.open(str(tmp_path / "large"))
    (items,), limiter, held = file.arrays(1 << 16), mapped.MemoryLimiter([file], 8 << 20), []
    for item in range(items.count):
        items.read(item, 1)
        limiter.limit()
        held.append(psutil.Process().memory_info().shared - before)
    assert 4 << 20 < max(held) < 32 << 20


@pytest.mark.kernels
def test_a_tuple_that_is_too_long_to_translate_is_only_in_the_tuple_model(tmp_path):
    pairs = [([f"w{n}" for n in range(size)], [f"x{size}"], [(n, 0) for n in range(size)]) for size in (60, 61, 900)]
    rt.train_ngram(corpus_of(pairs), tmp_path)
    assert [len(source) for token, _, source, _ in listed(tmp_path) if token != "<unk>"] == [60]
    assert "ngram 1=6" in lines_from(rt.export_ngram, tmp_path, "tuple-lm")
    assert lines_from(rt.translate, tmp_path, [" ".join(pairs[0][0])]) == ["x60"]
    assert lines_from(rt.translate, tmp_path, [" ".join(pairs[1][0])]) != ["x61"]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("a x 0.5", "expected `source"),
        ("a ||| x ||| 0.5 x 0.5", "expected `source"),
        ("a ||| x ||| 0.5 2 0.5", "expected `source"),
        ("a ||| x ||| 0.5 0.5", "2 scores do not say which model"),
    ],
)
def test_a_bad_line_of_a_table_is_named(line, message, tmp_path):
    table = ["a ||| y ||| 0.2 0.3 0.5", line]
    with pytest.raises(rt.InputError, match=f":2: {message}"):
        rt.train_ngram(corpus_of([(["a"], ["x"], [(0, 0)])]), tmp_path / "model", reordering_tables=[table])
    assert not os.listdir(tmp_path)


@pytest.mark.parametrize(
    ("version", "expected"),
    [
        (1, {"we must tackle this problem .": 0.625677}),
        (2, {"we must tackle this problem .": -3.12225, "we tackle must this problem .": -5.68135}),
    ],
)
@pytest.mark.kernels
def test_a_stored_model_scores_as_it_did_and_keeps_its_version_when_tuned(version, expected, tmp_path):
    folder = shutil.copytree(DATA / f"ngram-v{version}", tmp_path / "model")
    rows = (line.split(" ||| ") for line in lines_from(rt.translate, folder, [SENTENCE], n_best=2))
    assert {row[1]: float(row[3]) for row in rows} == pytest.approx(expected, abs=1e-3)
    rt.tune_ngram(folder, [SENTENCE], [["we must tackle this problem ."]], rounds=1)
    assert read_description(folder).version == version
    assert lines_from(rt.translate, folder, [SENTENCE]) == ["we must tackle this problem ."]
    assert lines_from(rt.export_ngram, folder, "tuples")[-1].startswith("<unk> 0 0 0 ")


def test_training_replaces_a_model_of_version_1_whole(sample, tmp_path):
    rt.train_ngram(sample, folder := shutil.copytree(DATA / "ngram-v1", tmp_path / "model"))
    assert set(os.listdir(folder)) == {"model.json", *read_description(folder).files.values()}


@pytest.mark.parametrize("part", ["words", "target-lm", "class-lm", "tuples", "tuple-lm", "tables"])
@pytest.mark.kernels
def test_a_changed_byte_is_found_before_it_changes_a_translation(part, tmp_path, monkeypatch):
    """As in a large file, whose pages are not all checked when it is opened."""
    monkeypatch.setattr(mapped, "_CHECKED_AT_ONCE", 0)
    (path,) = (folder := shutil.copytree(DATA / "ngram-v2", tmp_path / "model")).glob(f"{part}.*")
    whole, expected, refused = path.read_bytes(), lines_from(rt.translate, folder, [SENTENCE], n_best=3), set()
    for place in range(16, len(whole), len(whole) // 12):
        path.write_bytes(whole[:place] + bytes([whole[place] ^ 64]) + whole[place + 1 :])
        try:
            assert lines_from(rt.translate, folder, [SENTENCE], n_best=3) == expected
        except rt.InputError as error:
            refused.add(str(error))
    assert refused == {f"{path}: the file is damaged or was changed; copy it again, or train again"}


def test_another_models_file_is_refused(sample, tmp_path):
    rt.train_ngram(sample, tmp_path)
    shutil.copyfile(next(DATA.glob("ngram-v2/tuple-lm.*")), path := next(tmp_path.glob("tuple-lm.*")))
    assert refusal("ngram", "translate", "--model", tmp_path, input="wij\n").startswith(f"{path}: the file is damaged")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux lists a process's mappings")
def test_a_model_is_mapped_and_not_copied(tmp_path):
    folder = shutil.copytree(DATA / "ngram-v2", tmp_path / "model")
    model = load_model(folder, read_description(folder))
    mappings = Path("/proc/self/maps").read_text().splitlines()
    assert [line.split()[1] for line in mappings if str(folder) in line] == ["r--s"] * 7
    assert model.features == 34


def test_an_export_never_replaces_a_file_of_the_model(tmp_path):
    folder = shutil.copytree(DATA / "ngram-v2", tmp_path / "model")
    assert "would destroy" in run("ngram", "export", "--model", folder, "-o", folder / "model.json", status=2).err
