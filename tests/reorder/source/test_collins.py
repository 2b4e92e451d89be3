import pytest
from support import conllu, lines_from, stream

import reordertools as rt

# Each word is form/tag/head/relation, heads counting from 1; a fifth part is its VerbForm.
CASES = {
    "1 de": (
        "um/ADP/5/mark das/DET/3/det buch/NOUN/5/obj zu/PART/5/mark lesen/VERB/0/root/Inf",
        "um zu lesen das buch",
    ),
    "1 nl": (
        "om/ADP/5/mark het/DET/3/det boek/NOUN/5/obj te/ADP/5/mark lezen/VERB/0/root/Inf",
        "om te lezen het boek",
    ),
    "2 de": (
        "weil/SCONJ/4/mark heute/ADV/4/advmod hier/ADV/4/advmod regnet/VERB/0/root/Fin",
        "weil regnet heute hier",
    ),
    "2 nl": ("dat/SCONJ/4/mark wij/PRON/4/nsubj hem/PRON/4/obj zien/VERB/0/root/Fin", "dat wij zien hem"),
    "2 de relative": (
        "mann/NOUN/0/root ,/PUNCT/5/punct der/PRON/5/nsubj bier/NOUN/5/obj trinkt/VERB/1/acl/Fin",
        "mann , der trinkt bier",
    ),
    "2 nl relative": (
        "boek/NOUN/0/root dat/PRON/5/obj wij/PRON/5/nsubj nu/ADV/5/advmod lezen/VERB/1/acl:relcl/Fin",
        "boek dat wij lezen nu",
    ),
    "3 de": ("heute/ADV/2/advmod schläft/VERB/0/root/Fin er/PRON/2/nsubj", "heute er schläft"),
    "3 nl": ("nu/ADV/2/advmod slaapt/VERB/0/root/Fin hij/PRON/2/nsubj", "nu hij slaapt"),
    "4 de": (
        "wir/PRON/2/nsubj fordern/VERB/0/root/Fin ihn/PRON/2/obj auf/ADP/2/compound:prt",
        "wir auf fordern ihn",
    ),
    "4 nl": (
        "wij/PRON/2/nsubj nemen/VERB/0/root/Fin het/PRON/2/obj aan/ADP/2/compound:prt",
        "wij aan nemen het",
    ),
    "5 de": (
        "dass/SCONJ/4/mark wir/PRON/4/nsubj es/PRON/4/obj gelesen/VERB/0/root/Part "
        "haben/AUX/4/aux/Inf müssen/AUX/4/aux/Fin",
        "dass wir müssen haben gelesen es",
    ),
    "5 nl": (
        "wij/PRON/4/nsubj moeten/AUX/4/aux/Fin dit/PRON/4/obj aanpakken/VERB/0/root/Inf",
        "wij moeten aanpakken dit",
    ),
    "5 de complement": (
        "er/PRON/2/nsubj geht/VERB/0/root/Fin oft/ADV/2/advmod baden/VERB/2/xcomp/Inf",
        "er geht baden oft",
    ),
    "6 de": (
        "wir/PRON/5/nsubj konnten/AUX/5/aux/Fin es/PRON/5/obj nicht/PART/5/advmod einreichen/VERB/0/root/Inf",
        "wir konnten nicht einreichen es",
    ),
    "6 nl": ("wij/PRON/2/nsubj zien/VERB/0/root/Fin hem/PRON/2/obj niet/ADV/2/advmod", "wij zien niet hem"),
    "copula": ("dat/SCONJ/3/mark het/PRON/3/nsubj goed/ADJ/0/root is/AUX/3/cop/Fin", "dat het is goed"),
    "no clause": ("het/DET/3/det oude/ADJ/3/amod boek/NOUN/0/root", "het oude boek"),
}


def reordered(sentence, with_features):
    rows = [word.split("/") for word in sentence.split()]
    tree = conllu(
        [int(row[2]) - 1 for row in rows],
        *([row[column] for row in rows] for column in (1, 3, 0)),
        [f"VerbForm={row[4]}" if with_features and len(row) > 4 else "_" for row in rows],
    )
    return lines_from(rt.reorder_source, stream(tree), model="collins")[0]


@pytest.mark.parametrize("with_features", [False, True])
@pytest.mark.parametrize("rule", CASES)
def test_rule(rule, with_features):
    assert reordered(CASES[rule][0], with_features) == CASES[rule][1]


def test_features_find_a_finite_verb_that_position_would_miss():
    sentence = "dass/SCONJ/4/mark er/PRON/4/nsubj kommen/AUX/4/aux/Inf sehen/VERB/0/root/Inf wird/AUX/4/aux/Fin"
    assert reordered(sentence, True).startswith("dass er wird")
    assert reordered(sentence, False).startswith("dass er kommen")


@pytest.mark.parametrize("treebank", ["de_gsd-ud-test", "nl_alpino-ud-test"])
def test_treebanks_keep_every_word(shared, treebank):
    path = shared / "treebanks" / f"{treebank}.conllu.gz"
    given, moved = (lines_from(rt.reorder_source, path, model=model) for model in ("readoff", "collins"))
    assert sum(a != b for a, b in zip(given, moved, strict=True)) > len(given) / 2
    assert [sorted(line.split(" ")) for line in given] == [sorted(line.split(" ")) for line in moved]
