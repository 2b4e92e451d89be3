"""The two ends of a quotation."""

import pytest
from systems import Scripted, copying, through

from reordertools.text.sentences import Sentence
from reordertools.text.tokens import WordSplitter, join_reversible
from reordertools.translation.translator.syntax.enclosures import enclosures_in, pair_quotes


@pytest.mark.parametrize(
    ("source", "decoded", "text"),
    [
        ("a 'b' c", "a «￭ b ￭' c", "a «b» c"),
        ("a 'b' c", "a «￭ b «￭ c", "a «b» c"),
        ("a 'b' c", "a ￭' b ￭» c", "a «b» c"),
        ("a `b' c", "a ` b ￭» c", "a «b» c"),
        ('a "b" c', 'a „￭ b ￭" c', "a „b“ c"),
        ('a "b" c', 'a "￭ b ￭“ c', "a „b“ c"),
        ('a "b" c', "a »￭ b ￭« c", "a »b« c"),
        ('a "b" c', 'a « b ￭" c', "a « b » c"),
        ("a «b» c", "a « b ￭» c", "a «b» c"),
        ("a b c", 'a ￭" b "￭ c', 'a "b" c'),
        ("a 'b' c 'd'", "a «￭ b ￭' c '￭ d ￭'", "a «b» c 'd'"),
        ("the boys' and girls' books", "the boys ￭' and girls ￭' books", "the boys' and girls' books"),
        ("\"a 'b' c\"", "«￭ a '￭ b ￭' c ￭»", "«a 'b' c»"),
        ("a 'b' c", "a «￭ b c", "a «b c"),
    ],
)
def test_the_ends_of_a_quotation_match(source, decoded, text):
    tokens = decoded.split()
    pairs = enclosures_in(source)[0]
    edges = {edge for pair in pairs for at in pair for edge in (at, at + 1)}
    sentence = Sentence.of(source, WordSplitter("en", keeps_verbatim=True)).cut(source, edges)
    pair_quotes(tokens, sentence, [tuple(sentence.spans.index((at, at + 1)) for at in pair) for pair in pairs])
    assert join_reversible(" ".join(tokens)) == text


@pytest.mark.parametrize(
    ("source", "searched"),
    [("het 'plan'", "het ' plan '"), ("het `plan' nu", "het ` plan ' nu"), ("de boys'", "de boys'")],
)
def test_a_quoted_word_is_searched_without_its_marks(source, searched):
    decoder = Scripted(copying)
    assert through(decoder, source, languages={"src": "en", "tgt": "en"}, preordering=None).text == source
    assert decoder.seen == [searched]
