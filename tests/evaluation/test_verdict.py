import pytest
from support import EXAMPLES

from reordertools.evaluation.comparison import compare, without_weak_claims
from reordertools.evaluation.summary import summary, verdict

WANTED = (EXAMPLES / "train.en").read_text().splitlines()[:120]
POOR = [line.replace("the ", "a ") for line in WANTED]


def compared(wanted=WANTED, **systems):
    runs = [[text] for text in systems.values()]
    return without_weak_claims(compare(list(zip(systems, runs, strict=True)), [wanted], "none", 200))


def test_the_winner_is_chosen_on_dev_even_if_it_loses_on_test():
    comparison = compared(baseline=POOR[:60] + WANTED[60:], lucky=WANTED, chosen=POOR)
    won, tested = verdict(comparison, {"baseline": 10, "lucky": 11, "chosen": 12}, "chosen")
    assert won == "chosen is best on the dev set (12.00 BLEU; baseline 10.00), so it is saved."
    assert "below baseline; that is more than chance" in tested
    won, tested = verdict(comparison, {"baseline": 10, "lucky": 10, "chosen": 9}, "baseline")
    assert won == "No variant beats baseline on the dev set (10.00 BLEU), so baseline is saved."
    assert tested == f"On the test set it scores {comparison.systems[0].bleu:.2f}."


def test_a_winner_that_cannot_be_kept_is_named_with_the_one_that_is():
    won, tested, kept = verdict(compared(baseline=POOR, collins=WANTED), {"baseline": 1, "collins": 2}, "baseline")
    assert won.startswith("collins is best on the dev set")
    assert tested.startswith("On the test set it scores 100.00")
    assert "needs a parser for new text (see --stanza-dir), so baseline is saved" in kept


def test_a_gain_that_is_much_the_brevity_penalty_is_called_length():
    def tested(baseline, other, metric="bleu"):
        comparison = compared(baseline=baseline, other=other)
        return verdict(comparison, {"baseline": 1, "other": 2}, "other", metric)[1], comparison.systems[0]

    short, poor_and_short = ([line.rsplit(" ", 2)[0] for line in text] for text in (WANTED, POOR))
    said, first = tested(short, POOR[:9] + WANTED[9:])
    assert said.endswith(
        f"all of the gain is length: the brevity penalty goes from {first.brevity_penalty:.3f} to 1.000."
    )
    said, first = tested(poor_and_short[:30] + short[30:], WANTED)
    assert f"But {first.bleu / first.brevity_penalty - first.bleu:.2f} of the gain is length" in said
    for unremarked in (tested(POOR, WANTED), tested(WANTED, short), tested(short, WANTED, "chrf")):
        assert "length" not in unremarked[0]


@pytest.mark.parametrize(("sentences", "changed", "is_judged"), [(120, 120, True), (120, 15, False), (50, 50, False)])
def test_a_handful_of_sentences_is_never_significant(sentences, changed, is_judged):
    wanted = WANTED[:sentences]
    comparison = compared(wanted, baseline=POOR[:changed] + wanted[changed:], other=wanted)
    dev = {"baseline": 1, "other": 2}
    said = summary(comparison, dev, verdict(comparison, dev, "other"))
    assert ("more than" in said, "*" in said) == (is_judged, is_judged)


@pytest.mark.parametrize("name", ["learned", "learned+graphhier-mslr-bidirectional-fe+hier-msd-bidirectional-fe" * 2])
def test_the_summary_fits_80_columns(name):
    runs = [[POOR, POOR], [WANTED, POOR]]
    comparison, dev = compare([("baseline", runs[0]), (name, runs[1])], [WANTED], "none", 20), {"baseline": 1, name: 2}
    lines = summary(comparison, dev, verdict(comparison, dev, name)).splitlines()
    assert max(map(len, lines)) <= 80
    assert lines[-1].endswith(" 2.00")


def test_a_low_bleu_is_called_noise_unless_chrf_leads():
    comparison, dev = compared(baseline=[line.replace(" ", "x ") for line in WANTED]), {"baseline": 30}
    assert "BLEU under 10 is mostly noise" in verdict(comparison, dev, "baseline")[-1]
    won, tested = verdict(comparison, dev, "baseline", "chrf")
    assert "(30.00 chrF)" in won
    assert tested == f"On the test set it scores {comparison.systems[0].chrf:.2f}."
