"""The built-in aligner, as its users meet it."""

import gzip
import json
import random
import zipfile

import pytest
from support import DATA, EXAMPLES, as_lines, as_links, lines_from, refusal, run, stream

import reordertools as rt
from reordertools.alignment.agreement.model_file import load_aligner

SOURCE, TARGET, TRUE = ((EXAMPLES / f"train.{end}").read_text().splitlines() for end in ("nl", "en", "links"))
TEXTS = ["--source", EXAMPLES / "train.nl", "--target", EXAMPLES / "train.en"]
STORED = DATA / "aligner-v1.model"


def text_of(lines):
    return "".join(f"{line}\n" for line in lines)


def joined(separator, source=SOURCE, target=TARGET):
    return text_of(map(separator.join, zip(source, target, strict=True)))


def error_rate(links, gold):
    return rt.score_links(stream(text_of(links)), stream(text_of(gold))).aer


def word_for_word(count, words, seed=1):
    """Synthetic pairs whose words share no spelling, with some neighbours swapped; and their true links."""
    chance = random.Random(seed)
    pairs = []
    for _ in range(count):
        source = chance.sample(range(words), chance.randint(4, 9))
        order = sorted(range(len(source)), key=lambda at: at + 1.5 * chance.random())
        target = ["".join("klmnopqrst"[int(digit)] for digit in f"{source[at]:04}") for at in order]
        pairs.append(([f"{word:04}" for word in source], target, [(i, j) for j, i in enumerate(order)]))
    sources, targets, links = zip(*pairs, strict=True)
    return as_lines(sources).splitlines(), as_lines(targets).splitlines(), as_links(links).splitlines()


@pytest.fixture(scope="module")
def links():
    return rt.align_sentences(SOURCE, TARGET)


@pytest.mark.kernels
def test_the_sample_gets_its_true_links(links):
    assert error_rate(links, TRUE) < 3


@pytest.mark.parametrize(("language", "most"), [("nl", 9), ("hu", 32), ("et", 26)])
def test_error_rate_on_human_links(shared, language, most):
    gold, more = (shared / "gold-links" / f"en-{language}{end}" for end in (".tsv", ".text.tsv"))
    rows = [line.split("\t") for file in (gold, more) for line in file.read_text().splitlines()]
    found = rt.align_sentences([row[0] for row in rows], [row[1] for row in rows])
    assert rt.score_links(stream(text_of(found[:105])), gold).aer < most


def test_every_form_of_a_corpus_gives_the_same_links(links, tmp_path):
    (tmp_path / "pairs.gz").write_bytes(gzip.compress(joined(" ||| ").replace("\n", "\r\n").encode()))
    assert run("align", *TEXTS).out == text_of(links)
    assert run("align", input=joined("\t")).out == text_of(links)
    assert run("align", tmp_path / "pairs.gz").out == text_of(links)


def test_the_other_separator_is_a_token():
    assert run("align", input="a ||| b\ta ||| b\nb\tb\n").out == "0-0 1-1 2-2\n0-0\n"


@pytest.mark.kernels
def test_letter_case_and_factors_change_nothing(links):
    assert rt.align_sentences([line.upper() for line in SOURCE], [line.title() for line in TARGET]) == links
    tagged = [
        [" ".join(f"{at}|{word}" for at, word in enumerate(line.split())) for line in text] for text in (SOURCE, TARGET)
    ]
    assert lines_from(rt.align, pairs=stream(joined("\t", *tagged)), factor=1) == links


@pytest.mark.parametrize("memory", ["1G", "200M", "1M"])
def test_any_number_of_jobs_gives_the_same_links_and_model(memory, tmp_path):
    source, target, true = word_for_word(3500, 900)
    found = [
        run(
            "align",
            "-j",
            jobs,
            "--memory",
            memory,
            "--save-model",
            tmp_path / f"{jobs}",
            input=joined("\t", source, target),
        ).out
        for jobs in (1, 3)
    ]
    assert found[0] == found[1]
    assert (tmp_path / "1").read_bytes() == (tmp_path / "3").read_bytes()
    assert error_rate(found[0].splitlines(), true) < 2
    assert memory != "1M" or len(load_aligner(tmp_path / "1").pairs) * 16 < (1 << 20) / 8


@pytest.mark.kernels
def test_pairs_that_cannot_be_aligned_keep_their_lines_and_are_counted(links):
    source, target = ["", *SOURCE, "de " * 1001, "wet", ""], ["the", *TARGET, "the", "", ""]
    with pytest.warns(rt.ReorderWarning) as warnings:
        assert rt.align_sentences(source, target) == ["", *links, "", "", ""]
    # From 3.12 on, Python also warns of a fork beside the test runner's own thread.
    assert [str(warning.message) for warning in warnings if warning.category is rt.ReorderWarning] == [
        "<source>:1: 3 pairs with an empty side got no links",
        "<source>:402: 1 pair of over 1,000 words got no links",
    ]


@pytest.mark.kernels
def test_the_longest_pair_is_aligned():
    source, target, _ = word_for_word(300, 50)
    long_source, long_target = (" ".join(" ".join(text).split()[:1000]) for text in (source, target))
    found = rt.align_sentences([*source, long_source], [*target, long_target])[-1]
    links = [tuple(map(int, link.split("-"))) for link in found.split()]
    assert len(links) > 950
    assert sum(abs(i - j) <= 1 for i, j in links) > 0.99 * len(links)


def test_no_input_gives_no_links(tmp_path):
    assert rt.align_sentences([], []) == []
    assert run("align", input="\n ||| \n").out == "\n\n"


def test_a_few_pairs_are_enough():
    source, target = ["das Haus", "das Buch", "ein Buch"], ["the house", "the book", "a book"]
    assert rt.align_sentences(source, target) == ["0-0 1-1"] * 3


def test_a_heuristic_joins_the_two_directions():
    source, target = SOURCE[:60], [f"so {line}" for line in TARGET[:60]]
    found = {name: rt.align_sentences(source, target, heuristic=name) for name in ("srctotgt", "tgttosrc", "union")}
    assert found["srctotgt"] != found["tgttosrc"]
    directions = stream(text_of(found["tgttosrc"])), stream(text_of(found["srctotgt"]))
    assert lines_from(rt.align, fast_align=directions, heuristic="union") == found["union"]


@pytest.mark.kernels
def test_a_saved_model_aligns_as_training_did(links, tmp_path):
    assert rt.align_sentences(SOURCE, TARGET, save_model=tmp_path / "model") == links
    assert rt.align_sentences(SOURCE, TARGET, model=tmp_path / "model") == links
    assert rt.align_sentences(SOURCE[7:9], TARGET[7:9], model=tmp_path / "model") == links[7:9]


@pytest.mark.kernels
def test_a_version_1_model_aligns_new_text():
    source, target, true = ((EXAMPLES / f"test.{end}").read_text().splitlines() for end in ("nl", "en", "links"))
    assert error_rate(rt.align_sentences(source, target, model=STORED), true) < 3


@pytest.mark.kernels
def test_an_unknown_word_is_linked_by_its_place():
    found = rt.align_sentences(["wij moeten dit vraagstuk aanpakken ."], ["we must tackle this issue ."], model=STORED)
    assert found == ["0-0 1-1 4-2 2-3 3-4 5-5"]


@pytest.mark.kernels
def test_unknown_words_cross_if_their_spellings_or_stems_say_so(tmp_path):
    """The sample's words never change places, so its model would not believe a crossing."""
    source, target, _ = word_for_word(300, 50)
    rt.align_sentences(source, target, save_model=tmp_path / "model")

    def links_between(source_words, target_words):
        pair = [f"0001 0002 {source_words} 0003"], [f"kkkl kkkm {target_words} kkkn"]
        return rt.align_sentences(*pair, model=tmp_path / "model")

    straight, crossed = ["0-0 1-1 2-2 3-3 4-4"], ["0-0 1-1 3-2 2-3 4-4"]
    assert links_between("Kioto Nara", "Kyoto Nara") == straight
    assert links_between("Kioto Nara", "Nara Kyoto") == crossed
    assert links_between("Москва Пекин", "Pekin Moskva") == crossed
    assert links_between("0004en 0005en", "kkkos kkkps") == straight
    assert links_between("0004en 0005en", "kkkps kkkos") == crossed


def test_a_model_of_another_kind_or_a_later_version_is_refused(tmp_path):
    with zipfile.ZipFile(STORED) as old, zipfile.ZipFile(tmp_path / "later", "w") as new:
        for name in old.namelist():
            is_description = name == "model.json"
            new.writestr(
                name, json.dumps(json.loads(old.read(name)) | {"version": 5}) if is_description else old.read(name)
            )
    assert "version 5" in refusal("align", *TEXTS, "--model", tmp_path / "later")
    for other in (EXAMPLES / "train.nl", DATA / "preorderer-v1-text.model"):
        assert refusal("align", *TEXTS, "--model", other).startswith(f"{other}: ")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a ||| x\nb y\n", "<stdin>:2: expected source and target with ` ||| ` between them"),
        ("a\tx\nb\ty\t0-0\n", "<stdin>:2: a tab cuts the line into 3 parts"),
    ],
)
def test_a_line_that_is_not_a_pair_is_refused_and_nothing_is_left(text, message, tmp_path):
    outputs = ["-o", tmp_path / "links", "--save-model", tmp_path / "model", "--temp-dir", tmp_path]
    assert refusal("align", *outputs, input=text).startswith(message)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("source", "message"),
    [("de wet", "not one string"), ([["de", "wet"]], "<source>:1: a sentence must be"), (["a", "b\nc"], "<source>:2:")],
)
def test_lists_of_anything_but_lines_are_refused(source, message):
    with pytest.raises(rt.ReorderError, match=message):
        rt.align_sentences(source, ["the law", "b"])


@pytest.mark.filterwarnings("ignore:.*with an empty side")
def test_scores_tell_wrong_pairs_from_translations_and_change_no_link(tmp_path):
    source, target = ((EXAMPLES / f"train.{language}").read_text().splitlines() for language in ("nl", "en"))
    wrong = range(0, 390, 10)
    target = [target[at + (at in wrong)] for at in range(399)] + [""]
    texts, model, scores = {"source": source, "target": target}, tmp_path / "model", tmp_path / "scores"
    for options in ({"save_model": model}, {"model": model}):
        assert lines_from(rt.align, **texts, **options, scores=scores) == lines_from(rt.align, **texts, **options)
        numbers = list(map(float, scores.read_text().splitlines()))
        empty, *lowest = sorted(range(400), key=numbers.__getitem__)[: len(wrong) + 1]
        assert (len(numbers), empty) == (400, 399)
        assert len(set(lowest) & set(wrong)) > 0.85 * len(wrong)
    with pytest.raises(rt.OptionError, match="for the built-in aligner"):
        rt.align(**texts, aligner="eflomal", scores=scores)


def test_rare_words_do_not_crowd_the_common_ones_out_of_a_full_table():
    """Half of the words are seen once. Their guesses alone would fill the table many times."""
    chance = random.Random(1)

    def word(letters):
        return "".join(chance.choices(letters, k=4))

    common = [(word("abcdefg"), word("nopqrst")) for _ in range(150)]
    sentences = [
        [*chance.sample(common, 4), *((word("ABCDEFGHIJKLM"), word("nopqrstuvwxyz")) for _ in range(4))]
        for _ in range(1500)
    ]
    orders = [chance.sample(range(8), 8) for _ in sentences]
    sources = [" ".join(source for source, _ in words) for words in sentences]
    targets = [" ".join(words[at][1] for at in order) for words, order in zip(sentences, orders, strict=True)]
    links = lines_from(rt.align, source=sources, target=targets, memory="1M", jobs=1)
    found = [
        f"{at}-{order.index(at)}" in line.split() for line, order in zip(links, orders, strict=True) for at in range(4)
    ]
    assert sum(found) > 0.95 * len(found)
