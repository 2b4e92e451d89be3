import io
import random

import pytest
from support import DATA, EXAMPLES, lines_from, numbers, refusal, run, stream

import reordertools as rt
from reordertools.reorder.source.borrowed.model import Label, Pair, Shares


def conllu(*sentences):
    """A synthetic sentence is its words as form/relation/head, with heads counted from 1."""
    rows = []
    for sentence in sentences:
        for number, word in enumerate(sentence.split(), 1):
            form, relation, head = word.split("/")
            rows.append(f"{number}\t{form}\t_\tX\t_\t_\t{head}\t{relation}\t_\t_\n")
        rows.append("\n")
    return "".join(rows)


HEAD_FINAL = conllu(
    *["we/nsubj/6 town/obl/6 in/case/2 tea/obj/6 O/case/4 drink/root/0 ./punct/6"] * 18,
    *["town/obl/5 in/case/1 we/nsubj/5 tea/obj/5 drink/root/0"] * 2,
)
HEAD_INITIAL = conllu(*["we/nsubj/2 go/root/0 in/case/4 town/obl/2"] * 20)


def model_of(treebank):
    model = io.BytesIO()
    rt.borrow_order(stream(treebank), model)
    return model.getvalue()


def reordered(treebank, *sentences, **settings):
    return lines_from(rt.reorder_source, stream(conllu(*sentences)), model=io.BytesIO(model_of(treebank)), **settings)


@pytest.mark.parametrize(
    ("treebank", "sentence", "wanted"),
    [
        (HEAD_FINAL, "I/nsubj/2 ate/root/0 rice/obj/2 at/case/5 home/obl:loc/2 ./punct/2", "I home at rice ate ."),
        # A comma goes with the item before it, and quotation marks at the ends stay.
        (HEAD_FINAL, "'/punct/3 I/nsubj/3 ate/root/0 rice/obj/3 ,/punct/3 so/dep/3 '/punct/3", "' I rice , ate so '"),
        # What stands before the subject stays there only if the treebank has such a case.
        (HEAD_FINAL, "at/case/2 home/obl/4 I/nsubj/4 ate/root/0", "home at I ate"),
        (conllu(*["I/nsubj/2 go/root/0 home/obl/2"] * 50), "home/obl/3 I/nsubj/3 ate/root/0", "I ate home"),
        # A marker passes all of a coordination.
        (HEAD_FINAL, "to/case/2 Kyoto/root/0 and/cc/4 Nara/conj/2", "Kyoto and Nara to"),
        # The treebank has no two obliques, so the smaller ends up nearer to the head.
        (HEAD_INITIAL, "in/case/2 town/obl/4 now/obl/4 go/root/0", "go now in town"),
        (HEAD_INITIAL, "now/obl/4 in/case/3 town/obl/4 go/root/0", "go now in town"),
        # Nor has it determiners, which stay next to their head.
        (HEAD_FINAL, "the/det/2 walk/root/0 to/case/4 town/obl/2", "town to the walk"),
        # Nor indirect objects, which go where objects do.
        (HEAD_FINAL, "I/nsubj/2 told/root/0 her/iobj/2", "I her told"),
    ],
    ids=range(9),
)
def test_a_tree_takes_the_treebanks_order(treebank, sentence, wanted):
    assert reordered(treebank, sentence) == [wanted]


def test_one_odd_dependent_among_many_that_agree_is_left_alone():
    agreeing = " ".join(f"in/case/{4 + 2 * number} town/obl/2" for number in range(3))
    (line,) = reordered(HEAD_INITIAL, f"here/obl/2 go/root/0 {agreeing}")
    assert line.startswith("here go")
    assert reordered(HEAD_INITIAL, "here/obl/2 go/root/0") == ["go here"]


def test_any_tree_comes_back_whole_with_each_subtree_together():
    chance = random.Random(1)
    forests = [[0, *(chance.randint(0, word) for word in range(1, size))] for size in range(1, 40)]
    forests += [list(range(3000)), [0, *[1] * 200]]
    relations = ["nsubj", "obj", "obl", "case", "punct", "conj"]
    sentences = [" ".join(f"w/{chance.choice(relations)}/{head}" for head in heads) for heads in forests]
    orders = numbers(reordered(HEAD_FINAL, *sentences, format="order"))
    assert [sorted(order) for order in orders] == [list(range(len(heads))) for heads in forests]
    changed = [(heads, order) for heads, order in zip(forests, orders, strict=True) if order != sorted(order)]
    assert len(changed) > 30
    for heads, order in changed:
        spans = {word: [place, place, 1] for place, word in enumerate(order)}
        for word in reversed(range(len(heads))):  # each head is before its dependents
            first, last, size = spans[word]
            assert last - first + 1 == size
            if above := spans.get(heads[word] - 1):
                above[:] = min(above[0], first), max(above[1], last), above[2] + size


def test_a_rare_case_leans_on_the_wider_one():
    common, rare = (Pair(kind, Label("obj", "NOUN"), Label("head")) for kind in ("VERB", "ADJ"))
    shares = Shares({common: 97, rare.swapped(): 1})
    of_relations = (97 + 1) / (98 + 2)
    assert shares.of(rare) == pytest.approx(of_relations * (5 / 6) ** 2)
    assert shares.of(rare) + shares.of(rare.swapped()) == pytest.approx(1)


def test_the_command_learns_a_model_and_prints_its_rules(tmp_path):
    assert "20" in run("learn", "--like", "-", "-o", tmp_path / "model", input=HEAD_FINAL).err
    assert (tmp_path / "model").read_bytes() == model_of(HEAD_FINAL)
    rules = [" ".join(line.split()) for line in run("learn", "--rules", tmp_path / "model").out.splitlines()]
    assert {"obj < head 20 of 20", "head < case 38 of 38", "nsubj < obl 18 of 20"} <= set(rules)
    assert "needs trees" in refusal("source", "--model", tmp_path / "model", input="I ate\n")


def test_what_is_no_treebank_or_has_no_rules_is_refused(tmp_path):
    with pytest.raises(rt.InputError, match="no word has a head and a relation"):
        rt.borrow_order(stream(conllu("a/_/0 b/_/1")), tmp_path / "model")
    with pytest.raises(rt.InputError, match=r"train\.nl:1"):
        rt.borrow_order(EXAMPLES / "train.nl", tmp_path / "model")
    assert not (tmp_path / "model").exists()
    with pytest.raises(rt.InputError, match="only one from --like"):
        rt.write_rules(DATA / "preorderer-v1-text.model")
    assert "goes with --links only" in run("learn", "--like", "x", "--epochs", 2, "-o", "y", status=2).err


def test_a_version_1_model_still_reorders():
    tree = conllu("I/nsubj/2 ate/root/0 rice/obj/2")
    assert lines_from(rt.reorder_source, stream(tree), model=DATA / "borrowed-v1.model") == ["I rice ate"]
