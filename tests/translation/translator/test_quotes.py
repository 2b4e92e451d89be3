"""The two ends of a quotation."""

import pytest
from systems import Scripted, copying, through

from reordertools.text.sentences import Sentence
from reordertools.text.tokens import WordSplitter, join_reversible
from reordertools.translation.translator.quotes import pair_quotes, with_quotes_apart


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
        ("a b c", 'a ￭" b "￭ c', 'a "b" c'),
        ("a 'b' c 'd'", "a «￭ b ￭' c '￭ d ￭'", "a «b» c 'd'"),
        ("the boys' and girls' books", "the boys ￭' and girls ￭' books", "the boys' and girls' books"),
        ("\"a 'b' c\"", "«￭ a '￭ b ￭' c ￭»", "«a 'b' c»"),
        ("a 'b' c", "a «￭ b c", "a «b c"),
    ],
)
def test_the_ends_of_a_quotation_match(source, decoded, text):
    tokens = decoded.split()
    pair_quotes(tokens, with_quotes_apart(Sentence.of(source, WordSplitter("en", keeps_verbatim=True)), source, []))
    assert join_reversible(" ".join(tokens)) == text


@pytest.mark.parametrize(
    ("source", "searched"),
    [("het 'plan'", "het ' plan '"), ("het `plan' nu", "het ` plan ' nu"), ("de boys'", "de boys'")],
)
def test_a_quoted_word_is_searched_without_its_marks(source, searched):
    decoder = Scripted(copying)
    assert through(decoder, source, languages={"src": "en", "tgt": "en"}, preordering=None).text == source
    assert decoder.seen == [searched]
