"""Which of the files that a user names belong together, and which side each is."""

import pytest
from support import run

import reordertools as rt


def pairs_of(names, folder, src="en", tgt="de"):
    """Each file's one line is its own name."""
    for name in names.split():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(f"{name}\n")
    stats = rt.clean_corpus([folder / name for name in names.split()], folder / "out", src=src, tgt=tgt)
    return ", ".join((folder / "out").read_text().replace("\t", " ").splitlines()), sum(stats.left_out.values())


@pytest.mark.parametrize(
    ("names", "pairs", "skipped"),
    [
        ("a.en b.en a.de b.de", "a.en a.de, b.en b.de", 0),
        ("b.de a.de a.en b.en", "b.en b.de, a.en a.de", 0),
        ("a.de a.en a.fr b.de b.en b.fr", "a.en a.de, b.en b.de", 2),
        ("a.en.tok b.en.tok a.de.tok b.de.tok", "a.en.tok a.de.tok, b.en.tok b.de.tok", 0),
        ("a_de.txt b_de.txt a_en.txt b_en.txt", "a_en.txt a_de.txt, b_en.txt b_de.txt", 0),
        ("en/a.txt en/b.txt de/a.txt de/b.txt", "en/a.txt de/a.txt, en/b.txt de/b.txt", 0),
        ("a.de-en.de b.de-en.de a.de-en.en b.de-en.en", "a.de-en.en a.de-en.de, b.de-en.en b.de-en.de", 0),
        ("a.src b.src a.tgt b.tgt", "a.src a.tgt, b.src b.tgt", 0),
        ("x.de y.en", "y.en x.de", 0),
        ("x.de y", "y x.de", 0),
        ("x y.en", "y.en x", 0),
        ("en/x en/y", "en/x en/y", 0),
        ("x.in x.out", "x.in x.out", 0),
        ("x.tok y.tok z.tok w.tok", "x.tok y.tok, z.tok w.tok", 0),
    ],
)
def test_files_are_paired_by_their_names_or_else_by_their_order(names, pairs, skipped, tmp_path):
    assert pairs_of(names, tmp_path) == (pairs, skipped)


@pytest.mark.parametrize(
    ("names", "message"),
    [
        ("a.en b.en", "are both in en; give a file for en and one for de"),
        ("a.en b.en c.de d.de", "are both in en"),
        ("a.en a.fr", "a.fr:1: by its ending, this is in neither en nor de; check --src and --tgt"),
        ("a.en b.en b.de c.de", "a.en:1: this holds one side"),
    ],
)
def test_files_that_make_no_pair_are_refused(names, message, tmp_path):
    with pytest.raises(rt.ReorderError, match=message):
        pairs_of(names, tmp_path)


def test_one_language_on_both_sides_goes_by_the_order(tmp_path):
    assert pairs_of("b.en a.en", tmp_path, tgt="en") == ("b.en a.en", 0)


def test_endings_count_beside_standard_input_and_for_the_outputs(tmp_path):
    (tmp_path / "a.en").write_text("cat\n")
    run("clean", "--src", "de", "--tgt", "en", "a.en", "-", "-o", "o.en", "-o", "o.de", input="Katze\n", cwd=tmp_path)
    assert [(tmp_path / name).read_text() for name in ("o.en", "o.de")] == ["cat\n", "Katze\n"]


def test_files_that_hold_both_sides_are_not_paired_by_their_names(tmp_path):
    for language, other in (("en", "de"), ("de", "en")):
        (tmp_path / f"{language}.csv").write_text(f"{language},{other}\n{language} text,{other} text\n")
    assert run("clean", "--src", "en", "--tgt", "de", "de.csv", "en.csv", cwd=tmp_path).out == "en text\tde text\n" * 2
