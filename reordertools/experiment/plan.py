"""All the steps that an experiment could run, and those that its goals need."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from . import aligning, recipe
from .encoding import encoding_steps
from .moses_steps import MosesSteps
from .ngram_steps import NgramSteps
from .retraining import Retraining
from .runner.steps import Step, UserOutput, needed_for, placed
from .saving import best_of, saving_step, usable_variants
from .settings import Settings
from .stage import Corpus, staging_step
from .subwords import subword_steps, trial_steps
from .translating import Results, scoring_step, translating_steps
from .variants import DecoderSteps, Variant, sources_by_word

PARSING, RETRAINING, SCORING = "parsing", "training the best variant on all pairs", "scoring"


def decoder_of(settings: Settings) -> DecoderSteps:
    return MosesSteps(settings) if settings.moses else NgramSteps(settings)


@dataclass(frozen=True)
class Plan:
    settings: Settings
    corpus: Corpus
    variants: Sequence[Variant]
    cautions: Sequence[str]  # to print with the scores
    say: Callable[[str], None]
    retrained: Variant | None = None  # the best variant, once it is known; until then the baseline stands for it

    def with_subwords(self, choice: str) -> "Plan":
        return replace(self, settings=replace(self.settings, pieces=choice))

    def results(self) -> Results:
        return Results.of(self.settings, self.corpus, decoder_of(self.settings), self.variants)

    def reordered(self) -> list[str]:
        """The names of the sources that the variants have, but for the text as given."""
        return [variant.source.name for variant in self.variants if variant.source.preordering]

    def usable(self) -> list[Variant]:
        return usable_variants(self.settings, self.corpus, self.variants)

    def with_best_retrained(self) -> "Plan":
        """The dev set must have been translated."""
        dev, usable = placed(self.results().dev, self.settings.path), {one.name: one for one in self.usable()}
        scores = {name: dev.scores(name, self.settings.metric) for name in usable}
        return replace(self, retrained=usable[best_of(scores)])

    @cached_property
    def all_steps(self) -> list[Step]:
        settings, corpus, decoder = self.settings, self.corpus, decoder_of(self.settings)
        usable, retraining = self.usable(), None
        if corpus.held_out:
            usable = [best := self.retrained or usable[0]]
            retraining = Retraining(settings, corpus, best.source, replace(self, variants=usable)._comparing_steps())
        saving = saving_step(settings, corpus, decoder, usable, retraining)
        scoring = scoring_step(settings, corpus, decoder, self.results(), self.cautions)
        last_stages = {RETRAINING: retraining.steps if retraining else [], SCORING: [saving, scoring]}
        return [*self._comparing_steps(), *_in_stages(last_stages)]

    def _comparing_steps(self) -> list[Step]:
        """All the steps before a variant is saved."""
        settings, corpus, variants, decoder = self.settings, self.corpus, self.variants, decoder_of(self.settings)
        sources = [source for several in sources_by_word(settings).values() for source in several]
        names, last = [source.name for source in sources], self.reordered()[-1:]
        by_stage: dict[str, Iterable[Step]] = {
            "tokenising": [staging_step(settings, corpus), *recipe.preparing_steps(settings, corpus, self.say)],
            "reading more target text": [recipe.mono_step(settings, corpus)],
            "encoding": encoding_steps(settings),
            "aligning": [*self._aligning_steps(), recipe.numbers_step(corpus)],
            "learning the order": [step for source in sources for step in source.learning_steps()],
            PARSING: recipe.tree_steps(settings, corpus),
            "reordering": [step for source in sources for step in source.reordering_steps(source.name in last)],
            "splitting words into subwords": subword_steps(settings, names, keeps_aligner=bool(corpus.held_out)),
            "trying subwords": trial_steps(settings),
            "Moses's phrase tables and language model": decoder.shared_steps(sources),
        }
        for number, variant in enumerate(variants):
            by_stage[f"training, tuning and testing {variant.name}"] = [
                *decoder.training_steps(variant, variants[:number]),
                *translating_steps(settings, corpus, decoder, variant),
            ]
        by_stage["tuples and the graph table"] = recipe.filter_steps(settings)
        return _in_stages(by_stage)

    def steps_for(self, goals: Sequence[str]) -> list[Step]:
        """A goal is `filters`, `compare`, or a file under the work folder."""
        steps = self.all_steps
        # A file that a flag asks for is made even if no score depends on its step, as with the links of whole words.
        asked_for = [step.name for step in steps if step.name == aligning.LINKS and step.files(UserOutput)]
        # The pipeline reorders raw text itself, but users' own scripts read these too.
        test_sets = [f"{variant.source.name}/test.src" for variant in self.variants]
        meaning = {
            "filters": [recipe.TUPLES, recipe.GRAPH_TABLE, *(f"{name}/train.src" for name in self.reordered()[:1])],
            "compare": [steps[-1].name, *asked_for, *test_sets],
        }
        return needed_for([file for goal in goals for file in meaning.get(goal, [goal])], steps)

    def _aligning_steps(self) -> list[Step]:
        settings, corpus = self.settings, self.corpus
        uses_giza = settings.giza and not corpus.has("links", "train")
        steps = [*MosesSteps(settings).giza_steps()] if uses_giza else [recipe.aligning_step(settings, corpus)]
        return [*steps, aligning.scoring_step(steps[-1], settings.jobs)]


def _in_stages(by_stage: Mapping[str, Iterable[Step]]) -> list[Step]:
    return [replace(step, stage=stage) for stage, steps in by_stage.items() for step in steps]
