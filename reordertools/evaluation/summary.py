"""A comparison as a table, and an experiment's outcome in words."""

import textwrap
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from reordertools.base.options import METRIC_NAMES
from .comparison import LEAST_CHANGED, LEAST_SENTENCES, Comparison, SystemScores
from .pictures.drawing import aligned

SIGNIFICANT = 0.05
_WIDTH = 80
_LEAST_TELLING_BLEU = 10
_MUCH_OF_A_GAIN, _LEAST_TELLING_GAIN = 1 / 3, 0.05


class Lead(NamedTuple):
    """A system's figures for the metric that a table leads with."""

    score: float
    runs: tuple[float, ...]
    interval: float
    p: float | None

    @classmethod
    def of(cls, system: SystemScores, metric: str) -> "Lead":
        if metric == "chrf":
            return cls(system.chrf, system.chrf_runs, system.chrf_interval, system.chrf_p)
        return cls(system.bleu, system.bleu_runs, system.bleu_interval, system.bleu_p)


def main_rows(comparison: Comparison, metric: str) -> list[list[str]]:
    """A heading and a row for each system, with its differences from the first."""
    first = comparison.systems[0]
    several = "m" if comparison.references > 1 else ""

    def with_difference(field: str) -> Callable[[SystemScores], str]:
        def cell(system: SystemScores) -> str:
            value = getattr(system, field)
            return f"{value:.2f}" + ("" if system is first else f" ({value - getattr(first, field):+.2f})")

        return cell

    def p_value(system: SystemScores) -> str:
        p = Lead.of(system, metric).p
        return "" if p is None else f"{p:.3f}" + ("*" if p < SIGNIFICANT else "")

    def spread(system: SystemScores) -> str:
        runs = Lead.of(system, metric).runs
        return f"{min(runs):.2f}-{max(runs):.2f}"

    cells: dict[str, Callable[[SystemScores], str]] = {
        "system": lambda system: system.name,
        METRIC_NAMES[metric]: with_difference(metric),
    }
    if len(first.bleu_runs) > 1:
        cells["spread"] = spread
    cells |= {"95% CI": lambda system: f"±{Lead.of(system, metric).interval:.2f}", "p": p_value}
    names = {name: other for other, name in METRIC_NAMES.items() if other != metric}
    names |= {f"{several}WER": "wer", f"{several}PER": "per", "F-measure": "f_measure", "RIBES": "ribes"}
    cells |= {name: with_difference(field) for name, field in names.items()}
    return [list(cells), *([cell(system) for cell in cells.values()] for system in comparison.systems)]


def precision_rows(comparison: Comparison) -> list[list[str]]:
    """BLEU's parts, as in Table 1 of Zwarts and Dras."""
    return [["system", "n=1", "n=2", "n=3", "n=4", "BP"]] + [
        [system.name, *(f"{value:.1f}" for value in system.precisions), f"{system.brevity_penalty:.3f}"]
        for system in comparison.systems
    ]


def notes(comparison: Comparison, metric: str) -> list[str]:
    runs = len(comparison.systems[0].bleu_runs)
    test = f"paired bootstrap on {METRIC_NAMES[metric]}; * below {SIGNIFICANT}"
    lines = [f"Differences and p ({test}) are against the first system."]
    if any(system.weak for system in comparison.systems):
        lines.append(f"A p is given only for {LEAST_SENTENCES} sentences or more, of which {LEAST_CHANGED} differ.")
    if runs > 1:
        lines.append(f"Scores are means of {runs} runs; spread is their range; CI and p are of the median run.")
    return [*lines[len(comparison.systems) == 1 :], comparison.bleu_signature, comparison.chrf_signature]


def table_lines(rows: list[list[str]]) -> list[str]:
    """The first system's scores, which have no differences, stand above the others' scores."""
    rows = [list(row) for row in rows]
    for row in rows[1:2] if len(rows) > 2 else ():
        for column, cell in enumerate(rows[2][1:], 1):
            row[column] += " " * (len(cell) - cell.index(" (")) if " (" in cell else ""
    return aligned(rows)


def as_text(comparison: Comparison, metric: str = "bleu") -> str:
    tables = [*table_lines(main_rows(comparison, metric)), "", *aligned(precision_rows(comparison))]
    return "\n".join([*tables, "", *notes(comparison, metric)])


def verdict(comparison: Comparison, dev: Mapping[str, float], kept: str, metric: str = "bleu") -> list[str]:
    """Say which variant is best on `dev`, what it gains on the test set, and which is saved and why.

    The dev set chooses, since the best of several on the test set would owe part of its gain to that choice.
    """
    is_noise = metric == "bleu" and all(system.bleu < _LEAST_TELLING_BLEU for system in comparison.systems)
    advice = f"BLEU under {_LEAST_TELLING_BLEU} is mostly noise; to tune and choose by chrF, set metric to chrf."
    return [*_outcome(comparison, dev, kept, metric), *([advice] if is_noise else [])]


def _outcome(comparison: Comparison, dev: Mapping[str, float], kept: str, metric: str) -> list[str]:
    first, unit = comparison.systems[0], METRIC_NAMES[metric]
    best = max(comparison.systems, key=lambda system: dev[system.name])
    tested = _on_test(best, first, metric)
    if best is first:
        why = f"{first.name} is best on the dev set ({dev[first.name]:.2f} {unit})"
        if len(dev) == 1 or list(dev.values()).count(dev[first.name]) > 1:
            why = f"No variant beats {first.name} on the dev set ({dev[first.name]:.2f} {unit})"
        return [f"{why}, so {first.name} is saved.", tested]
    won = f"{best.name} is best on the dev set ({dev[best.name]:.2f} {unit}; {first.name} {dev[first.name]:.2f})"
    if kept == best.name:
        return [f"{won}, so it is saved.", tested]
    return [
        f"{won}.",
        tested,
        f"But it needs a parser for new text (see --stanza-dir), so {kept} is saved: "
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
    titles = METRIC_NAMES[metric], "spread", "p"
    shown = [at for at, title in enumerate(heading) if title in titles and any(row[at] for row in rows)]
    cells = [["", *(heading[at] for at in shown), "on dev"]]
    cells += [["", *(row[at] for at in shown), f"{dev[row[0]]:.2f}"] for row in rows]
    numbers = table_lines(cells)
    names = [row[0] for row in (heading, *rows)]
    width = max(len(name) for name in names if len(name) + max(map(len, numbers)) <= _WIDTH)
    lines = [line for sentence in sentences for line in textwrap.wrap(sentence, _WIDTH, break_on_hyphens=False)] + [""]
    for name, scores in zip(names, numbers, strict=True):
        *name_lines, last = [name] if len(name) <= width else [*textwrap.wrap(name, _WIDTH), ""]
        lines += [*name_lines, last.ljust(width) + scores]
    return "\n".join(lines)
