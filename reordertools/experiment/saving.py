"""Saving the variant that is best on the dev set as a system that translates new text."""

import os
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import partial
from itertools import chain, compress
from statistics import fmean
from typing import NamedTuple

from reordertools.base.formats.subwords import JOINER
from reordertools.base.io.blocks import read_lines, read_lines_of_each
from reordertools.base.storage.mapped import MappedFile
from reordertools.reorder.source.parsing.stanza_models import has_models, model_files
from reordertools.translation.translator import folder
from reordertools.translation.translator.exact_matches import save_matches
from .aligning import SCORES
from .recipe import LIMITS
from .retraining import Retraining
from .runner.steps import Input, Output, Step, UserInput, Value
from .settings import Settings
from .stage import ANNOTATIONS, SIDES, Corpus, Part
from .translating import SYSTEM, System, Translated
from .variants import DecoderSteps, Variant

# A pair is rejected if the log odds of all its tokens add up to less than this. The constants were chosen on corpora
# of which 3% had been given a random target.
_LEAST_LOG_ODDS = -8
_NEW_WORD_COST = 3  # added for each word that no other pair has, since it lowers the sum even in a right pair
_STEM_LETTERS = 5


class Candidates(NamedTuple):
    """The pairs that may be exact matches: those that pass cleaning, unless the aligner clearly rejects them."""

    parts: Sequence[Part]  # the training set and then the held-out sets
    tokens: Sequence[Sequence[str]]  # each side's files, with a line for each pair of the parts
    is_raw: bool  # then training had only the pairs that pass cleaning

    @classmethod
    def of(cls, corpus: Corpus) -> "Candidates":
        train = "given/raw/train.{}.tokens" if corpus.is_raw else "given/train.{}"
        files = [train, *(f"given/{part}.{{}}" for part in corpus.held_out)]
        tokens = [[Input(file.format(side)) for file in files] for side in SIDES]
        return cls([corpus.parts[part] for part in ("train", *corpus.held_out)], tokens, corpus.is_raw)

    def save(self, scores: str, output: str) -> None:
        """The pairs come from the user's own files, since the staged copies have their accents composed."""
        is_trusted = bytes(self._verdicts(scores))
        save_matches(lambda: compress(chain.from_iterable(map(Part.pairs, self.parts)), is_trusted), output)

    def _verdicts(self, scores: str) -> Iterator[bool]:
        counts = [Counter(chain.from_iterable(map(_stems, read_lines_of_each(side)))) for side in self.tokens]
        means = map(float, read_lines(scores))
        for pair in zip(*map(read_lines_of_each, self.tokens), strict=True):
            is_clean = not LIMITS.why_unfit(*pair)
            mean = next(means) if is_clean or not self.is_raw else 0
            yield is_clean and (mean >= 0 or _log_odds(mean, pair, counts) >= _LEAST_LOG_ODDS)


def usable_variants(settings: Settings, corpus: Corpus, variants: Sequence[Variant]) -> list[Variant]:
    """Those that can translate new text."""
    return [variant for variant in variants if not variant.source.needs_trees or _has_parser(settings, corpus)]


def best_of(scores: Mapping[str, Sequence[float]]) -> str:
    return max(scores, key=lambda name: fmean(scores[name]))


def saving_step(
    settings: Settings, corpus: Corpus, decoder: DecoderSteps, usable: Sequence[Variant], retraining: Retraining | None
) -> Step:
    """The step that saves the best of these variants. If it is to be retrained, it has been chosen already."""

    def final(files: Value) -> Value:
        return retraining.retrained(files) if retraining else files

    systems = {variant.name: System.of(settings, corpus, variant).with_training(final) for variant in usable}
    copiers = {
        variant.name: [partial(decoder.copier(variant, run), final(decoder.trained(variant))) for run in settings.runs]
        for variant in usable
    }
    dev = Translated.of(settings, corpus, decoder, usable, "dev")
    chosen = {
        "VARIANTS": " ".join(systems),
        "TOKENIZE": settings.tokenize,
        "R": ",".join(map(str, settings.thresholds)),
        "LANGUAGES": corpus.languages,
        "PARSE_LANG": settings.parse_lang,
        "STANZA_DIR": settings.stanza_dir,
        "MOSES": settings.moses and os.path.realpath(settings.moses),
        "DECODER_FLAGS": settings.flags["decoder"].words,
        "EXACT_MATCHES": settings.exact_matches and (settings.src, settings.tgt, settings.encoding),
        **settings.flags["source"].recorded,
        "METRIC": settings.metric,
    }
    made = [*(Output(f"system/{name}") for name in folder.CONTENTS), Output(folder.CORPUS)]
    parser = map(UserInput, model_files(settings.parse_lang, settings.stanza_dir))
    texts, save_corpus = [], None
    if settings.exact_matches:
        texts = list(map(UserInput, corpus.parts["train"].without(*ANNOTATIONS).paths))
        save_corpus = partial(_save_corpus, Candidates.of(corpus), final(Input(SCORES)), Output(folder.CORPUS))
    save = partial(_save, Output(SYSTEM), systems, decoder, copiers, dev, settings.metric, save_corpus)
    return Step(save, chosen, [*made, *parser, *texts], revision=4)


def _has_parser(settings: Settings, corpus: Corpus) -> bool:
    """If the corpus brought all its trees, we know of no parser that makes more of them, unless one is named."""
    return has_models(settings.parse_lang, settings.stanza_dir) if settings.stanza_dir else not corpus.has("conllu")


def _save_corpus(candidates: Candidates, scores: str, output: str) -> str:
    candidates.save(scores, output)
    return MappedFile.open(output).digest()


def _save(
    description: str,
    systems: Mapping[str, System],
    decoder: DecoderSteps,
    copiers: Mapping[str, Sequence[Callable[[str], None]]],
    dev: Translated,
    metric: str,
    save_corpus: Callable[[], str] | None,
) -> None:
    scores = {name: dev.scores(name, metric) for name in systems}
    best = best_of(scores)
    run = scores[best].index(max(scores[best]))
    bleu = (scores[best] if metric == "bleu" else dev.scores(best, "bleu"))[run]
    place, system = os.path.dirname(description), systems[best]
    copiers[best][run](os.path.join(place, folder.DECODER))
    described = decoder.described(system.described(), system.target_text)._replace(dev_bleu=round(bleu, 2))
    if save_corpus:
        described = described._replace(has_corpus=True, corpus_digest=save_corpus())
    folder.write_system(place, described, system.parts)


def _log_odds(mean: float, pair: Sequence[str], counts: Sequence[Counter[str]]) -> float:
    are_new = [side[stem] == 1 for line, side in zip(pair, counts, strict=True) for stem in _stems(line)]
    return mean * len(are_new) + _NEW_WORD_COST * sum(are_new)


def _stems(line: str) -> list[str]:
    return [word[:_STEM_LETTERS] for word in line.replace(JOINER, "").lower().split()]
