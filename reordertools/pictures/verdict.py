"""An experiment's outcome in plain words, and in a short table.

The winner is chosen on the dev set. The best of several on the test set would owe part of its gain to that choice.
"""

import textwrap
from collections.abc import Mapping, Sequence

from reordertools.evaluation.comparison import Comparison, SystemScores
from reordertools.options import METRIC_NAMES
from reordertools.pictures.scores import SIGNIFICANT, Lead, main_rows, table_lines

_WIDTH = 80
_LEAST_TELLING_BLEU = 10
_MUCH_OF_A_GAIN, _LEAST_TELLING_GAIN = 1 / 3, 0.05


def verdict(comparison: Comparison, dev: Mapping[str, float], kept: str, metric: str = "bleu") -> list[str]:
    """Sentences on which variant is best on `dev`, what it gains on the test set, and which is kept and why."""
    is_noise = metric == "bleu" and all(system.bleu < _LEAST_TELLING_BLEU for system in comparison.systems)
    advice = f"BLEU under {_LEAST_TELLING_BLEU} is mostly noise; to tune and choose by chrF, set metric to chrf."
    return [*_outcome(comparison, dev, kept, metric), *[advice] * is_noise]


def _outcome(comparison: Comparison, dev: Mapping[str, float], kept: str, metric: str) -> list[str]:
    first, unit = comparison.systems[0], METRIC_NAMES[metric]
    best = max(comparison.systems, key=lambda system: dev[system.name])
    tested = _on_test(best, first, metric)
    if best is first:
        why = f"{first.name} is best on the dev set ({dev[first.name]:.2f} {unit})"
        if len(dev) == 1 or list(dev.values()).count(dev[first.name]) > 1:
            why = f"No variant beats {first.name} on the dev set ({dev[first.name]:.2f} {unit})"
        return [f"{why}, so {first.name} is kept.", tested]
    won = f"{best.name} is best on the dev set ({dev[best.name]:.2f} {unit}; {first.name} {dev[first.name]:.2f})"
    if kept == best.name:
        return [f"{won}, so it is kept.", tested]
    return [
        f"{won}.",
        tested,
        f"But it needs a parser for new text (see --stanza-dir), so {kept} is kept: "
        f"it is the best on dev of those that need none ({dev[kept]:.2f}).",
    ]


def _on_test(system: SystemScores, first: SystemScores, metric: str) -> str:
    lead = Lead.of(system, metric)
    scores, gain = f"On the test set it scores {lead.score:.2f}", lead.score - Lead.of(first, metric).score
    if system is first:
        return f"{scores}."
    if not gain:
        return f"{scores}, as {first.name} does."
    chance = "too few sentences show it to rule out chance"
    if lead.p is not None:
        chance = f"that {'is more than' if lead.p < SIGNIFICANT else 'may be'} chance (p = {lead.p:.3f})"
    compared = f"{scores}, {abs(gain):.2f} {'above' if gain > 0 else 'below'} {first.name}; {chance}."
    return compared + (_on_length(system, first) if metric == "bleu" else "")


def _on_length(system: SystemScores, first: SystemScores) -> str:
    """A remark if much of the gain would be there with the brevity penalty as the only difference."""
    gain, before, after = system.bleu - first.bleu, first.brevity_penalty, system.brevity_penalty
    by_length = first.bleu * (after / before - 1) if before else 0
    if gain < _LEAST_TELLING_GAIN or by_length < _MUCH_OF_A_GAIN * gain:
        return ""
    part = "all" if by_length >= gain else f"{by_length:.2f}"
    return f" But {part} of the gain is length: the brevity penalty goes from {before:.3f} to {after:.3f}."


def summary(comparison: Comparison, dev: Mapping[str, float], sentences: Sequence[str], metric: str = "bleu") -> str:
    """The sentences and the metric's scores, within 80 columns. A name that does not fit gets lines of its own."""
    heading, *rows = main_rows(comparison, metric)
    shown = [
        at
        for at, title in enumerate(heading)
        if title in (METRIC_NAMES[metric], "spread", "p") and any(row[at] for row in rows)
    ]
    cells = [["", *(heading[at] for at in shown), "on dev"]]
    cells += [["", *(row[at] for at in shown), f"{dev[row[0]]:.2f}"] for row in rows]
    numbers = table_lines(cells)
    names = [row[0] for row in (heading, *rows)]
    width = max(len(name) for name in names if len(name) + max(map(len, numbers)) <= _WIDTH)
    lines = [line for sentence in sentences for line in textwrap.wrap(sentence, _WIDTH, break_on_hyphens=False)] + [""]
    for name, scores in zip(names, numbers, strict=True):
        lines += (
            [name.ljust(width) + scores] if len(name) <= width else [*textwrap.wrap(name, _WIDTH), " " * width + scores]
        )
    return "\n".join(lines)
