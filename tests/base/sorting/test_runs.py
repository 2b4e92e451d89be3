"""Sorted runs and their merge, through what is built on them: the sort, the heap and the hash table."""

import random
from array import array
from collections import Counter
from itertools import pairwise

import pytest
from support import as_lines, as_links

from reordertools.base.formats._links import parse_links
from reordertools.base.formats._text import parse_text
from reordertools.base.formats._vocabulary import Vocabulary
from reordertools.base.io.blocks import Block
from reordertools.base.sorting import runs
from reordertools.base.storage._mapped_words import word_arrays
from reordertools.reorder.tables.orientation._counting import OrientationCounter
from reordertools.reorder.tables.phrases._extracts import ExtractWriter
from reordertools.reorder.tables.phrases._occurrences import Occurrences

pytestmark = pytest.mark.kernels


def random_words(seed, count):
    chance = random.Random(seed)
    return [
        "x" * chance.choice([0, 7, 8, 30]) + "".join(chance.choices("ab!é", k=chance.randint(1, 6)))
        for _ in range(count)
    ]


def test_a_vocabulary_numbers_words_as_a_dict_does():
    words = random_words(1, 20_000)
    assert Vocabulary(words).words() == list(dict.fromkeys(words))


def test_stored_words_are_listed_in_the_order_of_their_bytes():
    words = list(dict.fromkeys(["", "a\x01", *random_words(1, 2000)]))
    (in_order,) = word_arrays(Vocabulary(words))[-1]
    assert [words[number] for number in array("I", in_order)] == sorted(words, key=str.encode)


@pytest.mark.parametrize("memory", [1_000, 30_000, 10_000_000])
def test_merged_runs_equal_sorting_and_counting(memory, tmp_path):
    words = random_words(memory, 5000)
    texts = as_lines(zip(words)), as_lines(["y"] for _ in words), as_links([(0, 0)] for _ in words)
    source, target, links = (Block.of(text.splitlines()) for text in texts)
    found = Occurrences(parse_text(source), parse_text(target), parse_links(links), 1)
    counter = OrientationCounter(found, [1] * len(words), ["wbe"])
    paths = []
    while found.collect(memory, counter.counters):
        with runs.new_run(tmp_path, 8) as (path, run):
            counter.write(run)
        paths.append(path)
    expected = sorted((f"{word} ||| y ||| ".encode(), [seen, 0, 0, 0] * 2) for word, seen in Counter(words).items())
    with runs.merged(paths, 8) as records:
        assert list(records) == expected
    with runs.merged(paths, 8, (expected[100][0], expected[900][0])) as records:
        assert list(records) == expected[100:900]


@pytest.mark.parametrize("count", [0, 1, 2, 3, 7])
def test_any_number_of_runs_of_several_blocks_merge_in_any_range(count, tmp_path):
    paths, expected = [], Counter()
    for number in range(count):
        words = random_words(number, 6000 if number != 1 else 1)
        source, target, links = (Block.of(lines) for lines in (words, words[::-1], ["0-0"] * len(words)))
        found = Occurrences(parse_text(source), parse_text(target), parse_links(links), 1)
        found.collect(1 << 30)
        with runs.new_run(tmp_path, 1) as (path, run):
            ExtractWriter(found, False, []).write(run)
        paths.append(path)
        expected.update(f"{one} ||| {other} ||| 0-0".encode() for one, other in zip(words, words[::-1], strict=True))
    assert runs.block_count(paths) > count or not count
    chance = random.Random(count)
    bounds = [key[: chance.randint(1, 50)] for key in chance.sample(sorted(expected), min(len(expected), 12))]
    for low, high in pairwise([b"", *sorted(bounds), None]):
        with runs.merged(paths, 1, (low, high)) as records:
            inside = (key for key in sorted(expected) if low <= key and (high is None or key < high))
            assert list(records) == [(key, [expected[key]]) for key in inside]
