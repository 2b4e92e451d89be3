"""`reordertools experiment` as a function."""

import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from reordertools import defaults
from reordertools.evaluation.comparison import SystemScores
from reordertools.experiment.running import experiment
from reordertools.experiment.settings import Settings
from reordertools.files.streams import StrPath
from reordertools.runtime.arguments import checks_types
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


@checks_types
def run_experiment(
    *,
    corpus: StrPath | Sequence[StrPath] = (),
    src: str | None = None,
    tgt: str | None = None,
    work: StrPath | None = None,
    dev: StrPath | None = None,
    test: StrPath | None = None,
    raw: str = defaults.RAW,
    links: StrPath | None = None,
    mono: StrPath | Sequence[StrPath] = (),
    pieces: str = "auto",
    like: StrPath | None = None,
    reorder: str | Sequence[str] | None = None,
    tables: str | Sequence[str] = defaults.TABLES,
    threshold: float | Sequence[float] | None = None,
    tunings: int = defaults.TUNINGS,
    metric: str = defaults.METRIC,
    exact_matches: bool = True,
    moses: StrPath | None = None,
    giza: StrPath | None = None,
    stanza_dir: StrPath | None = None,
    parse_lang: str | None = None,
    lm_order: int = defaults.TARGET_LM_ORDER,
    tokenize: str | None = None,
    align_flags: str | None = None,
    source_flags: str | None = None,
    learn_flags: str | None = None,
    train_flags: str | None = None,
    tune_flags: str | None = None,
    decoder_flags: str | None = None,
    goals: StrPath | Sequence[StrPath] = defaults.GOALS,
    parallel: int | None = None,
    encoding: str | None = None,
    jobs: int | None = None,
    progress: Callable[[str], None] | None = None,
    encoder: StrPath | None = None,
) -> ExperimentResult:
    """Train, tune and score a baseline and each variant, and keep the one that is best on the dev set.

    The arguments are the options of `reordertools experiment`, with the same defaults, and either can resume the
    other's work. Flags are strings, as on the command line. `progress` is called with each line that the command would
    print on its way, such as that a variant is skipped. The steps run in forked processes, whatever `jobs` is.
    """
    options = dict(locals())
    stages = Stages(options.pop("progress") or (lambda _: None))
    with experiment(Settings.of(**options), stages) as outcome:
        if not outcome:
            return ExperimentResult()
        summary, results = outcome
        scores = {system.name: system for system in results.on_test().comparison.systems}
        system = os.path.abspath(os.path.dirname(results.system))
        return ExperimentResult(scores, results.on_dev(metric), results.kept(), system, summary)
