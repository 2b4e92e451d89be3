"""Steps 4 to 7, from the links to the tables: ours wherever they give what Moses's would, and otherwise Moses's."""

import os
import sys
from collections import defaultdict
from collections.abc import Collection, Iterator, Sequence
from typing import Any

from reordertools.alignment.corpus import AlignedCorpus
from reordertools.base import options
from reordertools.base.errors import InputError, OptionError, warn
from reordertools.reorder.tables.orientation.models import Model, table_path
from reordertools.reorder.tables.tables import Products, Resources, make_products, reordering_products
from .config import reordering_option
from .train_corpus import Inputs, Lexicons, Note, stamps_of, texts_as_moses_reads
from .train_options import obstacle, scoring_of
from .train_script import EXTRACT, LEXICON, REORDERING, SCORE, TrainScript, found

_NAMES = {LEXICON: "lexicons", EXTRACT: "phrase extraction", SCORE: "phrase table", REORDERING: "reordering tables"}
# These change which phrases are extracted, or where from, in ways that the graph tables would not follow.
_OTHER_PHRASES = ("baseline-extract", "eppex", "mmsapt", "hierarchical", "source-syntax", "target-syntax", "xml")


class TableSteps:
    def __init__(self, script: TrainScript, models: Sequence[str]) -> None:
        self._script, self._options, self._model_names = script, script.options, models
        self._models = [Model.parse(name).name for name in models]
        self._smoothing = self._options.get("reordering-smooth") or None
        tables = reordering_products(dict.fromkeys(self._models, "-"), self._smoothing)
        # Moses's own step 7 crashes on several models, and leaves the phrases out of an `-f` table.
        are_for_moses = all(table.model.is_moses_own and table.model.condition != "f" for table in tables)
        self._only_we_reorder = len(tables) > 1 or not are_for_moses
        for name in filter(self._options.has, _OTHER_PHRASES if self._only_we_reorder else ()):
            raise OptionError(f"-{name} cannot be combined with our reordering tables; name one `-fe` model of Moses's")
        self._steps = {step for step in script.steps if step in _NAMES and (models or step != REORDERING)}
        self._note_path = f"{script.extract}.corpus.json"
        self._note: Note | None = None
        self._extracts = [path for factors in script.translation_factors for path in script.extracts(factors)]
        self._lexicons = {one: Lexicons(script.lexicons(one), script.model_dir) for one in script.translation_factors}

    def run(self) -> None:
        steps = self._steps
        if {EXTRACT, SCORE} <= steps and any(one.are_stale(self._corpus_stamps()) for one in self._lexicons.values()):
            steps.add(LEXICON)
        if EXTRACT in steps:
            self._note = Note(self._given_inputs())
        elif steps & {SCORE, REORDERING}:
            self._note = Note.read(self._note_path)
        if SCORE in steps and not any(map(os.path.exists, self._extracts)):
            self._extract_again()
        self._run_with({step: cause for step in steps if (cause := self._why_moses(step))})

    def _extract_again(self) -> None:
        """A run that also scores leaves no extract files, so a later step 6 starts from the corpus."""
        if not (self._note and self._note.stamps and all(map(os.path.exists, self._note.inputs.files))):
            if not self._options.has("corpus"):
                return
            self._note = Note(self._given_inputs())
        self._steps.add(EXTRACT)

    def _run_with(self, by_moses: dict[int, str]) -> None:
        try:
            if SCORE in self._steps - set(by_moses) and (cause := self._lexicons_differ(LEXICON in by_moses)):
                by_moses[SCORE] = cause
            self._run_ours(self._steps - set(by_moses), moses_scores=SCORE in by_moses)
        except InputError as error:
            # Moses passes over some faults that we refuse, so a corpus that has them can still be trained on.
            if error.line is None or REORDERING in self._steps - set(by_moses):
                raise
            warn(str(error))
            by_moses = dict.fromkeys(self._steps, "the corpus has that fault") | by_moses
        self._run_moses(by_moses)
        for lexicons in self._lexicons.values() if LEXICON in self._steps else ():
            lexicons.record(self._corpus_stamps())
        if EXTRACT in self._steps and self._note:
            stamps = None if EXTRACT in by_moses else self._stamps(self._note.inputs)
            self._note._replace(stamps=stamps).write(self._note_path)

    def _why_moses(self, step: int) -> str:
        """The reason why Moses must do this step, or an empty string if we can."""
        if step == REORDERING:
            return self._why_moses_reorders()
        if option := obstacle(self._options, step):
            return f"reordertools does not follow {option}"
        note = self._note
        if step == SCORE and EXTRACT not in self._steps and not (note and note.stamps == self._stamps(note.inputs)):
            return f"reordertools did not make {self._script.extract}.* from the corpus as it is now"
        return ""

    def _why_moses_reorders(self) -> str:
        option = obstacle(self._options, EXTRACT)
        if self._only_we_reorder:
            if option and not option.startswith("-max-phrase-length"):
                warn(f"{option} does not reach our reordering tables")
            return ""
        if option:
            return f"reordertools does not follow {option}"
        if EXTRACT in self._steps or self._options.has("corpus") or (self._note and self._note.stamps):
            return ""
        paths = [self._script.extracts(factors, [".o"])[0] for factors in self._script.reordering_factors]
        return next((f"reordertools did not make {path}" for path in paths if os.path.exists(path)), "")

    def _stamps(self, inputs: Inputs) -> dict[str, Any]:
        return stamps_of([*inputs.files, *self._extracts])

    def _corpus_stamps(self) -> dict[str, Any]:
        return stamps_of(self._given_inputs().files)

    def _run_moses(self, causes: dict[int, str]) -> None:
        for lexicons in self._lexicons.values() if LEXICON in causes else ():
            if len(lexicons.users) == 1:
                cause = "Moses's step 4 would replace it along with the other lexicon; move it, or supply both"
                raise InputError(lexicons.users[0], None, cause)
            for path in lexicons.ours:  # Moses would keep them
                os.unlink(path)
        for step in sorted(causes):
            print(f"({step}) {_NAMES[step]} by Moses's own programs: {causes[step]}", file=sys.stderr)
        flags = []
        if self._models and not self._only_we_reorder and (REORDERING in causes or obstacle(self._options, EXTRACT)):
            flags += ["-reordering", reordering_option(self._model_names)]
            flags += ["-reordering-smooth", self._smoothing] if self._smoothing else []
            for prefix in self._options.all("reordering-table"):
                flags += ["-reordering-table", self._script.paths.prefix(prefix)]
        self._script.run(sorted(causes), *flags)

    def _given_inputs(self) -> Inputs:
        weights = self._options.get("instance-weights-file")
        length = self._options.get("max-phrase-length", str(options.PHRASE_LENGTH.default))
        source, target = self._script.texts()
        return Inputs(source, target, found(self._script.links), weights and found(weights), length)

    def _inputs_of(self, step: int) -> Inputs:
        """Step 6 takes what step 5 had, as in Moses. Step 7 does so unless it is told otherwise."""
        if step == LEXICON or not self._note or (step == REORDERING and self._options.has("corpus")):
            return self._given_inputs()
        inputs = self._note.inputs
        if step == REORDERING:
            return inputs._replace(length=self._options.get("max-phrase-length", inputs.length))
        return inputs

    def _lexicons_differ(self, moses_makes_them: bool) -> str:
        """Moses scores with the lexicons' files, and those that step 4 does not make need not be this corpus's."""
        for factors, lexicons in self._lexicons.items():
            kept = lexicons.users if LEXICON in self._steps else [*lexicons.users, *lexicons.ours]
            if moses_makes_them and self._options.has("baseline-alignment"):
                return "reordertools does not follow -baseline-alignment"
            if not kept:
                continue
            with self._script.scratch() as folder:
                ours = [os.path.join(folder, name) for name in ("f2e", "e2f")]
                self._make(self._inputs_of(SCORE), factors, Products(lexicons=ours))
                for path, our_path in zip(lexicons.paths, ours, strict=True):
                    if path in kept and _unordered_hash(path) != _unordered_hash(our_path):
                        return f"{path} is not this corpus's lexicon; delete it to have a new one"
        return ""

    def _run_ours(self, steps: Collection[int], moses_scores: bool) -> None:
        if not steps:
            return
        names = ", ".join(_NAMES[step] for step in sorted(steps))
        print(f"({','.join(map(str, sorted(steps)))}) {names} with reordertools", file=sys.stderr)
        passes: dict[tuple[Inputs, str], dict[str, Any]] = defaultdict(dict)
        for step, factors, fields in self._wanted(steps, moses_scores):
            passes[self._inputs_of(step), factors].update(fields)
        for (inputs, factors), fields in passes.items():
            self._make(inputs, factors, Products(**fields))

    def _wanted(self, steps: Collection[int], moses_scores: bool) -> Iterator[tuple[int, str, dict[str, Any]]]:
        """The fields of `Products` that each step asks for, with each pair of factors."""
        script = self._script
        # Only Moses's scorer reads these. Any that an earlier run left must not be taken for this run's.
        extracts = moses_scores or SCORE not in steps or any(map(os.path.exists, self._extracts))
        for factors, table in zip(script.translation_factors, script.phrase_tables(), strict=True):
            paths, users = self._lexicons[factors].paths, self._lexicons[factors].users
            if LEXICON in steps and users:
                print(f"  reusing: {' and '.join(users)}", file=sys.stderr)
            if LEXICON in steps and len(users) < len(paths):
                yield LEXICON, factors, {"lexicons": [os.devnull if path in users else path for path in paths]}
            if EXTRACT in steps and extracts:
                yield EXTRACT, factors, {"extracts": script.extracts(factors)}
            if SCORE in steps:
                yield SCORE, factors, {"phrase_table": table, "scoring": scoring_of(self._options)}
        for factors, prefix in zip(script.reordering_factors, script.reordering_prefixes(), strict=True):
            if REORDERING in steps:
                tables = {model: table_path(f"{prefix}.", model) for model in self._models}
                yield REORDERING, factors, {"reordering": reordering_products(tables, self._smoothing)}

    def _make(self, inputs: Inputs, factors: str, products: Products) -> None:
        needs_phrases = products != Products(lexicons=products.lexicons)
        lengths = inputs.length.rstrip(",").split(",") if needs_phrases else ["1"]
        if not all(map(str.isdecimal, lengths)):
            raise OptionError("-max-phrase-length takes whole numbers")
        for file in products.files().values():
            os.makedirs(os.path.dirname(str(file)) or ".", exist_ok=True)
        with self._script.scratch() as folder:
            chosen = factors if self._script.factored else None
            source, target = texts_as_moses_reads(inputs, chosen, folder, self._script.factor_delimiter)
            corpus = AlignedCorpus(source=source, target=target, links=inputs.links)
            resources = Resources(temp_dir=folder, jobs=self._script.jobs)
            make_products(corpus, products, max(map(int, lengths)), inputs.weights or None, resources)


def _unordered_hash(path: str) -> int:
    with open(path, "rb") as lines:
        return sum(map(hash, lines))
