import pytest
from support import CASES, DATA, conllu, lines_from, refusal, run, stream

import reordertools as rt

TEXT_MODEL = DATA / "preorderer-v1-text.model"
TREE = """\
# text = er im Haus schläft.
1	er	_	PRON	_	_	5	nsubj	5:nsubj|4.1:x	_
2-3	im	_	_	_	_	_	_	_	_
2	in	_	ADP	_	_	4	case	4:case	_
3	dem	_	DET	_	_	4	det	4:det	_
4	Haus	_	NOUN	_	_	5	obl	5:obl	_
4.1	ist	_	AUX	_	_	_	_	5:conj	_
5	schläft	_	VERB	_	_	0	root	0:root	SpaceAfter=No
6	.	_	PUNCT	_	_	5	punct	5:punct	_

"""
REORDERED = """\
# text = er schläft im Haus .
1	er	_	PRON	_	_	2	nsubj	2:nsubj|5.1:x	_
2	schläft	_	VERB	_	_	0	root	0:root	_
3-4	im	_	_	_	_	_	_	_	_
3	in	_	ADP	_	_	5	case	5:case	_
4	dem	_	DET	_	_	5	det	5:det	_
5	Haus	_	NOUN	_	_	2	obl	2:obl	_
5.1	ist	_	AUX	_	_	_	_	2:conj	_
6	.	_	PUNCT	_	_	2	punct	2:punct	_

"""


def reordered(trees, **options):
    return lines_from(rt.reorder_source, stream(trees), model="full", **options)


def test_a_multiword_token_moves_whole_and_empty_nodes_are_not_text():
    assert reordered(TREE) == ["er schläft im Haus ."]
    assert reordered(TREE, format="order") == ["0 3 1 2 4"]


def test_conllu_output_renumbers_every_reference():
    assert "\n".join(reordered(TREE, format="conllu")) + "\n" == REORDERED


def test_a_form_with_spaces_moves_whole_and_its_order_fits_the_text():
    tree = conllu([3, 2, 3, -1], words=["er", "10 000", "Euro", "zahlt"])
    assert reordered(tree) == ["er zahlt 10 000 Euro"]
    (order,) = reordered(tree, format="order")
    assert lines_from(rt.permute, stream("er 10 000 Euro zahlt"), order=stream(order)) == reordered(tree)


def test_empty_sentences_keep_their_lines_but_document_comments_do_not_make_any():
    trees = "# newdoc id = 1\n\n" + conllu([-1]) + "\n\n# text =\n\n" + conllu([-1, -1, -1]).rstrip("\n")
    assert reordered(trees) == ["w0", "", "w0 w1 w2"]


def test_copied_nodes_follow_their_word():
    tree = TREE.replace("5:conj\t_", "5:conj\tCopyOf=5|Note=5").replace("4:det\t_", "4:det\tCopyOf=-1")
    assert [line.split("\t")[9] for line in reordered(tree, format="conllu") if "CopyOf" in line] == [
        "CopyOf=-1",
        "CopyOf=2|Note=5",
    ]


def test_an_empty_sentence_is_written_with_a_stand_in_word_and_read_back_as_empty():
    written = reordered("# sent_id = 1\n# text =\n\n", format="conllu")
    assert written == ["# sent_id = 1", "# text = _", "1\t_\t_\tX\t_\t_\t0\troot\t_\tEmptyLine=Yes", ""]
    assert lines_from(rt.reorder_source, [""], model=TEXT_MODEL, format="conllu") == written
    assert reordered("\n".join(written), format="conllu") == written
    assert reordered("\n".join(written)) == reordered("\n".join(written), format="order") == [""]


def test_conllu_plus_is_read_by_its_columns_and_keeps_its_own():
    assert reordered((CASES / "plus.conllup").read_text()) == ["wir kommen"]
    rows = [line.split("\t") for line in TREE.splitlines()[1:-1]]
    plus = "# global.columns = FORM NOTE ID HEAD UPOS DEPREL\n"
    plus += "".join(f"{row[1]}\tof {row[1]}\t{row[0]}\t{row[6]}\t{row[3]}\t{row[7]}\n" for row in rows)
    assert reordered(plus) == reordered(TREE)
    heading, *written, _ = reordered(plus, format="conllu")
    assert heading.endswith("= ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC NOTE")
    assert written[1] == "2\tschläft\t_\tVERB\t_\t_\t0\troot\t_\t_\tof schläft"
    assert refusal("source", input=plus + "x\t7\n").startswith("<stdin>:10: global.columns names 6 columns")


def test_a_model_that_needs_no_tree_reads_the_words_of_sentences_without_heads(tmp_path):
    result = run("source", "--model", TEXT_MODEL, "--stats", CASES / "no-heads.conllu")
    assert (result.out, "SHD" in result.err) == ("wir kommen\n", False)
    assert "reorder-parse" in refusal("source", CASES / "no-heads.conllu")
    trees = (CASES / "no-heads.conllu").read_text() * 4
    with pytest.warns(rt.ReorderWarning, match="does not help"):
        assert not rt.learn_preorderer(stream(trees), ["0-0 1-1"] * 4, tmp_path / "model", epochs=1).needs_trees


def test_conll_x_is_read():
    rows = "1\twij\twij\tPron\tPron\tper|1\t2\tsu\t_\t_\n2\tgaan\tga\tV\tV\tott\t0\tROOT\t_\t_\n"
    assert reordered(rows) == reordered(rows.replace("\t_\t_", "")) == ["wij gaan"]


def test_the_order_file_is_written_beside_the_text(tmp_path):
    assert run("source", "--model", "full", "--order", tmp_path / "o", input=TREE).out == "er schläft im Haus .\n"
    assert (tmp_path / "o").read_text() == "0 3 1 2 4\n"


@pytest.mark.parametrize(
    ("trees", "message"),
    [
        (conllu([-1]) + conllu([1, 2, 1]), "<stdin>:4: the tree has a cycle through word 2"),
        (conllu([0]), "<stdin>:1: the tree has a cycle"),
        (conllu([-1, 7]), "<stdin>:2: the head 8 is beyond"),
        (conllu([-1]).replace("\t0\t", "\t_\t"), "<stdin>:1: the head '_' is not a word's number"),
        (
            conllu([-1])[:-1] + conllu([-1]),
            "<stdin>:2: the ID is '1' where word 2 should come; put a blank line",
        ),
        ("1-3" + "\t_" * 9 + "\n" + conllu([-1]), "<stdin>:1: the multiword token runs past"),
        ("wij gaan\n", "<stdin>:1: a CoNLL-U line has 10 columns between tabs, and this has 1; plain text"),
    ],
)
def test_a_bad_tree_is_refused_and_leaves_no_file(trees, message, tmp_path):
    assert refusal("source", "-o", tmp_path / "out", "--order", tmp_path / "order", input=trees).startswith(message)
    assert not list(tmp_path.iterdir())


def test_reordered_german_trees_read_back_as_the_reordered_text(shared, tmp_path):
    treebank = shared / "treebanks" / "de_gsd-ud-dev.conllu.gz"
    stats = rt.reorder_source(treebank, tmp_path / "trees", model="full", format="conllu")
    assert lines_from(rt.reorder_source, tmp_path / "trees", model="readoff") == reordered(treebank.read_bytes())
    assert rt.reorder_source(tmp_path / "trees", stream(""), model="readoff").shd_before == stats.shd_after
