import gzip
import io
import random
from array import array
from collections import Counter, defaultdict
from itertools import pairwise
from math import log, log10

import pytest
from support import (
    EXAMPLES,
    arpa_entries,
    as_lines,
    automaton_of,
    lines_from,
    quiet_kenlm,
    refusal,
    run,
    stream,
    zipf_text,
)

import reordertools as rt
from reordertools.text.lm._arpa import load_arpa, write_arpa
from reordertools.text.lm._classes import induce_classes
from reordertools.text.lm.kneser_ney import automaton_rows

pytestmark = pytest.mark.filterwarnings("ignore::reordertools.ReorderWarning")


def textbook(text, order):
    """Chen and Goodman's equations, with lmplz's habit of taking each order's last n-gram at its plain count."""
    numbers = {word: n for n, word in enumerate(dict.fromkeys(["<unk>", "<s>", "</s>", *(w for s in text for w in s)]))}
    padded = [("<s>", *words, "</s>") for words in text]
    plain = Counter(s[at : at + n] for s in padded for n in range(1, order + 1) for at in range(len(s) - n + 1))
    continued = Counter(gram[1:] for gram in plain)
    counts = {
        gram: count if len(gram) == order or gram[0] == "<s>" else continued[gram] for gram, count in plain.items()
    }
    counts["<s>",] = counts["<unk>",] = 0
    last = max((g for g in plain if len(g) == order or g[0] == "<s>"), key=lambda g: [numbers[w] for w in g[::-1]])
    probabilities, left_over = {(): 1 / (len(numbers) - 1)}, defaultdict(float)
    for n in range(1, order + 1):
        grams = [gram for gram in counts if len(gram) == n]
        seen = Counter(plain[gram] if gram == last[-n:] else counts[gram] for gram in grams)
        taken = [0, 0.5, 1, 1.5]
        if seen[1] and seen[2] and seen[3]:
            found = [k - (k + 1) * seen[1] / (seen[1] + 2 * seen[2]) * seen[k + 1] / seen[k] for k in (1, 2, 3)]
            taken = [0, *found] if min(found) > 0 else taken
        totals = Counter()
        for gram in grams:
            totals[gram[:-1]] += counts[gram]
        for gram in grams:
            left_over[gram[:-1]] += taken[min(3, counts[gram])] / totals[gram[:-1]]
        for gram in grams:
            own = (counts[gram] - taken[min(3, counts[gram])]) / totals[gram[:-1]]
            probabilities[gram] = own + left_over[gram[:-1]] * probabilities[gram[1:]]
    expected = {(" ".join(gram), 0): log10(probabilities[gram]) for gram in counts} | {("<s>", 0): 0}
    return expected | {(" ".join(gram), 2): log10(left_over.get(gram, 1)) for gram in counts if len(gram) < order}


@pytest.mark.parametrize("order", range(1, 7))
@pytest.mark.kernels
def test_equals_the_textbook_and_kenlm_loads_it_and_agrees_with_our_queries(order, tmp_path):
    text, path = zipf_text(order, 400), tmp_path / "lm.arpa"
    rt.estimate_lm(stream(as_lines(text)), path, order=order)
    assert arpa_entries(path.read_text().splitlines()) == pytest.approx(textbook(text, order), abs=1e-5)
    queries = [" ".join(words) for words in text[:50] + zipf_text(99, 200)] + ["never seen w0"]
    model = quiet_kenlm(path)
    words, rows = load_arpa(path)
    numbers = {word: number for number, word in enumerate(words.words())}
    numbered = array("I", [numbers[word] for line in text for word in (*line, "</s>")]).tobytes()
    for pieces in (rows, automaton_rows([numbered[:40], numbered[40:]], order, 1 << 14, tmp_path)):
        automaton = automaton_of(pieces)
        scores = automaton.scores([numbers.get(word, 0) for word in query.split()] for query in queries)
        assert scores == pytest.approx(list(map(model.score, queries)), abs=1e-4)
        write_arpa(automaton, words, (file := io.BytesIO()).write)
        written = file.getvalue().decode().splitlines()
        expected = textbook(text, order) | {(word, 2): 0 for word in numbers if order == 1}
        assert arpa_entries(written) == pytest.approx(expected, abs=1e-5)


@pytest.mark.kernels
def test_a_pruned_model_in_any_order_scores_as_in_kenlm(tmp_path):
    chance, text = random.Random(1), zipf_text(1, 400)
    lines = lines_from(rt.estimate_lm, stream(as_lines(text)))
    sections = [[line for line in lines if "\t" in line and line.count(" ") == spaces] for spaces in range(3)]
    sections[2] = chance.sample(sections[2], len(sections[2]) // 2)
    head = "".join(f"ngram {n}={len(section)}\n" for n, section in enumerate(sections, 1))
    body = (f"\n\\{n}-grams:\n" + "\n".join(chance.sample(s, len(s))) + "\n" for n, s in enumerate(sections, 1))
    (path := tmp_path / "lm.arpa").write_text(f"\\data\\\n{head}{''.join(body)}\n\\end\\\n")
    words, rows = load_arpa(path)
    automaton, model, listed = automaton_of(rows), quiet_kenlm(path), words.words()
    scores = automaton.scores(map(listed.index, line) for line in text)
    assert scores == pytest.approx([model.score(" ".join(line)) for line in text], abs=1e-4)


@pytest.mark.kernels
def test_spilling_to_disk_changes_no_byte():
    text = as_lines(zipf_text(1, 20_000))
    assert run("lm", "--order", 4, "--memory", "1M", input=text).stdout == run("lm", "--order", 4, input=text).stdout


def test_equals_lmplz(shared):
    folder = shared / "moses-output"
    expected = arpa_entries(gzip.decompress((folder / "corpus.en.3gram.arpa.gz").read_bytes()).decode().splitlines())
    assert arpa_entries(lines_from(rt.estimate_lm, folder / "corpus.en")) == pytest.approx(expected, abs=1e-5)


def test_tiny_text_falls_back_with_a_warning():
    result = run("lm", input="a b\n")
    assert "falling back to 0.5, 1, 1.5" in result.err
    assert "ngram 3=2" in result.out


@pytest.mark.parametrize("word", ["<s>", "</s>", "<unk>"])
def test_a_reserved_word_is_refused(word):
    assert refusal("lm", input=f"a\nb {word}\n").startswith(f"<stdin>:2: the word {word} is reserved")


def test_tuples_pipe_into_a_model():
    tuples = run("tuples", input=(EXAMPLES / "en-nl.A3.final").read_bytes()).stdout
    assert "\t<s> wij|we moeten|must\n" in run("lm", input=tuples).out


@pytest.mark.kernels
def test_word_classes_find_the_words_that_stand_in_the_same_places():
    chance = random.Random(1)
    classes = induce_classes([[chance.randrange(4) + 4 * slot for slot in range(3)] for _ in range(300)], 12, 3)
    assert sorted(set(classes[at : at + 4]).pop() for at in (0, 4, 8)) == [0, 1, 2]
    assert all(len(set(classes[at : at + 4])) == 1 for at in (0, 4, 8))


@pytest.mark.kernels
def test_word_classes_are_the_same_if_the_bigrams_spill_to_disk(tmp_path):
    text = [[int(word[1:]) for word in line] for line in zipf_text(1, 600)]
    assert induce_classes(text, 400, 5, memory=1000, temp_dir=tmp_path) == induce_classes(text, 400, 5)


@pytest.mark.kernels
def test_no_word_gains_from_moving_to_another_class():
    def likelihood(classes):
        lines = [["end", *(classes[word] for word in line), "end"] for line in text]
        pairs = Counter(pair for line in lines for pair in pairwise(line))
        singles = Counter(group for line in lines for group in line[1:])
        return sum(n * log(n) for n in pairs.values()) - 2 * sum(n * log(n) for n in singles.values())

    text = [[int(word[1:]) % 15 for word in line] for line in zipf_text(1, 60)]
    found = induce_classes(text, 15, 4, rounds=100)
    moves = ([*found[:word], group, *found[word + 1 :]] for word in range(15) for group in range(4))
    assert max(map(likelihood, moves)) == pytest.approx(likelihood(found))
