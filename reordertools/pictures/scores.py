"""A comparison as rows of a table."""

from collections.abc import Callable
from typing import NamedTuple

from reordertools.evaluation.comparison import LEAST_CHANGED, LEAST_SENTENCES, Comparison, SystemScores
from reordertools.options import METRIC_NAMES
from reordertools.pictures.typesetting import aligned

SIGNIFICANT = 0.05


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
        return "" if p is None else f"{p:.3f}" + "*" * (p < SIGNIFICANT)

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
    names = {
        **{name: other for other, name in METRIC_NAMES.items() if other != metric},
        f"{several}WER": "wer",
        f"{several}PER": "per",
        "F-measure": "f_measure",
        "RIBES": "ribes",
    }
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
