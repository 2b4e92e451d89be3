import random

import pytest
from support import as_lines, as_links, lines_from, random_pairs, refusal, stream

import reordertools as rt


@pytest.mark.kernels
def test_reordered_text_and_links_still_join_the_same_words_and_can_be_undone():
    chance = random.Random(1)
    pairs = [([f"w{i}" for i in range(len(s))], sorted(a, key=lambda x: x[::-1])) for s, _, a in random_pairs(1, 200)]
    pairs.append(([], []))
    orders = as_lines(chance.sample(range(len(words)), len(words)) for words, _ in pairs)
    given = {"text": as_lines(words for words, _ in pairs), "links": as_links(links for _, links in pairs)}
    moved = {
        form: lines_from(rt.permute, stream(text), order=stream(orders), format=form) for form, text in given.items()
    }
    for (words, links), line, new_links in zip(pairs, moved["text"], moved["links"], strict=True):
        joined = {(line.split()[int(link.split("-")[0])], int(link.split("-")[1])) for link in new_links.split()}
        assert joined == {(words[i], j) for i, j in links}
    for form, lines in moved.items():
        back = lines_from(rt.permute, stream("\n".join(lines) + "\n"), order=stream(orders), format=form, inverse=True)
        assert back == given[form].splitlines()


def test_an_order_must_fit_its_line(tmp_path):
    for order, message in [
        ("0 0", "position 0 comes twice"),
        ("0 2", "2 is out of range"),
        ("0 x", "'x' is not a position"),
    ]:
        (tmp_path / "order").write_text(f"0\n{order}\n")
        line = refusal("permute", "--order", tmp_path / "order", input="a\nb c\n")
        assert line.startswith(f"{tmp_path}/order:2: ")
        assert message in line
    (tmp_path / "order").write_text("1 0\n")
    assert refusal("permute", "--order", tmp_path / "order", input="a b c").startswith(
        "<stdin>:1: the line has 3 words"
    )
