import random
from itertools import pairwise, permutations

import pytest
from support import cases, conllu, lines_from, numbers, run, stream

import reordertools as rt

FIGURE_1 = conllu([4, 4, 3, 4, -1], words=["wij", "moeten", "dit", "probleem", "aanpakken"])


def reordered(trees, **options):
    return lines_from(rt.reorder_source, stream(trees), **options)


def brute_force(heads, walls, model, threshold):
    """(order, SHD² before, SHD² after), by trying every order of each node's items."""
    totals = [0, 0]

    def words_of(node):
        items = sorted([node, *(child for child, head in enumerate(heads) if head == node)])
        words = [[item] if item == node else words_of(item) for item in items]
        head = items.index(node)
        is_wall = [item != node and walls[item] for item in items]

        def shd(order):
            place = order.index(head)
            return sum(
                (1 + sum(len(words[other]) for other in order[min(at, place) + 1 : max(at, place)])) ** 2
                for at, item in enumerate(order)
                if item != head and not is_wall[item]
            )

        def allowed(order):
            phrases = [item for item in order if len(words[item]) > 1]
            stays = all(order[at] == at and max(order[:at], default=-1) < at for at in order if is_wall[at])
            return stays and (model == "full" or phrases == sorted(phrases))

        def rank(order):
            crossed = sum((at < order.index(head)) != (item < head) for at, item in enumerate(order))
            return shd(order), crossed, sum(max(0, a - b + 1) for a, b in pairwise(order)), order

        best = given = tuple(range(len(items)))
        if model != "readoff":
            best = min(filter(allowed, permutations(given)), key=rank)
        if model == "limited" and shd(given) and (shd(given) - shd(best)) / shd(given) < threshold:
            best = given
        totals[0] += shd(given)
        totals[1] += shd(best)
        return [word for item in best for word in words[item]]

    order = [word for root, head in enumerate(heads) if head < 0 for word in words_of(root)]
    return order, *totals


def random_tree(chance, most_children):
    """Arcs cross freely, and a few nodes take most of the children."""
    nodes = chance.sample(range(size := chance.randint(1, 16)), size)
    heads = [-1] * size
    for number, node in enumerate(nodes[1:], 1):
        free = [head for head in nodes[:number] if heads.count(head) < most_children]
        heads[node] = -1 if chance.random() < 0.03 else chance.choice(free[: chance.choice([1, 3, 16])])
    return heads, [chance.random() < 0.12 for _ in heads]


@pytest.mark.parametrize(("model", "threshold"), [("readoff", 0), ("full", 0), ("limited", 0), ("limited", 0.5)])
@pytest.mark.parametrize("punctuation", ["wall", "free"])
@pytest.mark.kernels
def test_equals_brute_force(model, threshold, punctuation, tmp_path):
    chance = random.Random(f"{model}{threshold}{punctuation}")
    trees = [random_tree(chance, 5) for _ in range(cases(300))] + [random_tree(chance, 7) for _ in range(cases(12))]
    text = "".join(conllu(heads, ["PUNCT" if wall else "X" for wall in walls]) for heads, walls in trees)
    stats = rt.reorder_source(
        stream(text),
        tmp_path / "out",
        model=model,
        threshold=threshold,
        punctuation=punctuation,
        format="order",
    )
    expected = [
        brute_force(heads, [w and punctuation == "wall" for w in walls], model, threshold) for heads, walls in trees
    ]
    orders, before, after = zip(*expected, strict=True)
    assert numbers((tmp_path / "out").read_text().splitlines()) == list(orders)
    assert stats == rt.SourceStats(len(trees), sum(order != sorted(order) for order in orders), sum(before), sum(after))


def test_figure_1_goes_from_26_to_6():
    result = run("source", "--model", "full", "--stats", input=FIGURE_1)
    assert result.out == "wij moeten aanpakken dit probleem\n"
    # The arc from `probleem` to `dit` adds 1 to both.
    assert result.err.split()[-6:] == ["SHD²", "before", "27", "SHD²", "after", "7"]


def test_the_limited_model_makes_figure_1s_move_from_076_down():
    assert reordered(FIGURE_1, threshold=0.76) == ["wij moeten aanpakken dit probleem"]
    assert reordered(FIGURE_1, threshold=0.77) == reordered(FIGURE_1) == ["wij moeten dit probleem aanpakken"]


def test_the_particle_joins_its_verb():
    tree = conllu([1, 2, -1, 4, 2, 2], words=["het", "parlement", "neemt", "de", "resolutie", "aan"])
    assert reordered(tree, model="full") == ["het parlement neemt aan de resolutie"]


@pytest.mark.parametrize("model", ["full", "limited"])
@pytest.mark.kernels
def test_a_head_with_150_children_is_minimal(model, tmp_path):
    stats = rt.reorder_source(stream(conllu([-1] + [0] * 150)), tmp_path / "out", model=model, threshold=0)
    assert stats.shd_after == 2 * sum(distance**2 for distance in range(1, 76))


@pytest.mark.parametrize("seed", range(cases(5)))
@pytest.mark.kernels
def test_many_children_of_mixed_sizes_equal_trying_every_split(seed, tmp_path):
    sizes = sorted(random.Random(seed).choices(range(1, 6), k=13))
    heads = [-1]
    for size in random.Random(seed).sample(sizes, len(sizes)):
        heads += [0, *range(len(heads), len(heads) + size - 1)]

    def cost(left):
        sides = [[size for at, size in enumerate(sizes) if left >> at & 1 == side] for side in (0, 1)]
        return sum((1 + sum(side[:at])) ** 2 for side in sides for at in range(len(side)))

    stats = rt.reorder_source(stream(conllu(heads)), tmp_path / "out", model="full")
    assert stats.shd_after == min(map(cost, range(1 << 13))) + sum(sizes) - len(sizes)


@pytest.mark.parametrize("model", ["readoff", "full", "limited", "collins"])
@pytest.mark.kernels
def test_a_deep_chain_needs_no_recursion(model):
    assert numbers(reordered(conllu(range(-1, 19_999)), model=model, format="order")) == [list(range(20_000))]


@pytest.mark.kernels
def test_function_heads_put_the_preposition_above_its_noun():
    words = ["slaapt", "in", "het", "oude", "bed"]
    tree = conllu([-1, 4, 4, 4, 0], words=words, relations=["root", "case", "det", "amod", "obl"])
    assert reordered(tree, model="full") == ["slaapt in het bed oude"]
    stats = rt.reorder_source(stream(tree), stream(""), model="readoff", heads="function")
    assert stats.shd_before == 1 + 1 + 4 + 1


def test_the_dutch_treebank_keeps_every_word(shared):
    treebank = shared / "treebanks" / "nl_alpino-ud-dev.conllu.gz"
    given, full = (lines_from(rt.reorder_source, treebank, model=model) for model in ("readoff", "full"))
    assert len(given) == 718
    assert given != full
    assert [sorted(line.split(" ")) for line in given] == [sorted(line.split(" ")) for line in full]
