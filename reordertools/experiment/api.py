"""`reordertools experiment` as a function."""

import inspect
import os
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import update_wrapper

from reordertools.evaluation.comparison import SystemScores
from reordertools.experiment.options import OPTIONS, Options
from reordertools.experiment.running import experiment
from reordertools.experiment.settings import Settings
from reordertools.runtime.arguments import Arguments, checked
from reordertools.runtime.stages import Stages


@dataclass(frozen=True)
class ExperimentResult:
    """What an experiment found. Without the goal `compare`, it is empty.

    `scores` has each variant's scores on the test set, and `dev_scores` its mean on the dev set by the experiment's
    metric. `kept` is the name of the variant that was kept, and `system` is its folder, for `Translator`.
    `summary` is the text with which the command ends.
    """

    scores: Mapping[str, SystemScores] = field(default_factory=dict)
    dev_scores: Mapping[str, float] = field(default_factory=dict)
    kept: str | None = None
    system: str | None = None
    summary: str = ""


def _with_arguments_of(
    make: Callable[Arguments, Options],
) -> Callable[[Callable[[Options], ExperimentResult]], Callable[Arguments, ExperimentResult]]:
    """Give a function of `Options` their fields as its keyword arguments."""

    def decorate(function: Callable[[Options], ExperimentResult]) -> Callable[Arguments, ExperimentResult]:
        def with_keywords(*positional: Arguments.args, **named: Arguments.kwargs) -> ExperimentResult:
            return function(make(*positional, **named))

        vars(with_keywords)["__signature__"] = inspect.signature(make).replace(return_annotation=ExperimentResult)
        return checked(OPTIONS)(update_wrapper(with_keywords, function))

    return decorate


@_with_arguments_of(Options)
def run_experiment(chosen: Options) -> ExperimentResult:
    """Train, tune and score a baseline and each variant, and save the one that is best on the dev set.

    The arguments are the options of `reordertools experiment`, with the same defaults, and either can resume the
    other's work. Flags are strings, as on the command line. `progress` is called with each line that the command would
    print on its way, such as that a variant is skipped. The steps run in forked processes, whatever `jobs` is.
    """
    with experiment(Settings.of(chosen), Stages(chosen.progress or (lambda _: None))) as outcome:
        if not outcome:
            return ExperimentResult()
        summary, results = outcome
        scores = {system.name: system for system in results.on_test().comparison.systems}
        system = os.path.abspath(os.path.dirname(results.system))
        return ExperimentResult(scores, results.on_dev(chosen.metric), results.kept(), system, summary)
