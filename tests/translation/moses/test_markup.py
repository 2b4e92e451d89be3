import pytest

from reordertools.translation.moses.decoder import escape_markup, restore_markup, usual_escapes


@pytest.mark.parametrize("usual", [None, [], ["&lt;"]])
@pytest.mark.parametrize("line", ["a &lt; b &amp; c", "a < b & [c]", "< &lt; < x|y &#124;", ""])
def test_tokens_that_pass_through_moses_come_back_as_written(line, usual):
    assert restore_markup(escape_markup(line).split(" "), line, usual) == line.split(" ")


@pytest.mark.parametrize("target", ["&lt; &amp; &#91;", "< & [", "&lt; &amp; [", "< &amp; &#91;"])
def test_other_tokens_are_spelt_as_in_the_corpus(target):
    assert restore_markup(
        escape_markup(target).split(" "), "words", usual_escapes(["more words", target])
    ) == target.split(" ")


def test_where_the_corpus_is_not_known_the_source_shows_whether_it_is_escaped():
    assert restore_markup(["&lt;", "&amp;"], "&apos;t", None) == ["&lt;", "&amp;"]
    assert restore_markup(["&lt;", "&"], "'t", None) == ["<", "&"]
