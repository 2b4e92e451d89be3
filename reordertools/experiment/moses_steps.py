"""The steps with Moses as the decoder. Their actions get the work folder under a name that Moses can take."""

import os
import re
import shutil
import zlib
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from reordertools.alignment.align import align
from reordertools.base.errors import OptionError
from reordertools.base.io.blocks import read_lines
from reordertools.base.storage.locations import remember
from reordertools.reorder.tables.orientation.models import Model
from reordertools.text.lm.kneser_ney import estimate_lm
from reordertools.translation.moses.config import copy_tuned_model
from reordertools.translation.moses.decoder import escape_file, usual_escapes
from reordertools.translation.moses.programs import FilteringDecoder, Moses, giza_programs
from reordertools.translation.translator.folder import Description
from .aligning import LINKS, concatenate
from .flags import Flags
from .recipe import MONO
from .runner.ledger import DRAFTS
from .runner.steps import Input, Output, Program, Step
from .settings import PARTS, Settings
from .subwords import for_decoder, training_files
from .variants import DecoderSteps, Source, Variant

_LM, _MONO_LM = "moses/lm.bin", "moses/mono-lm.bin"
_OWN_SEED = re.compile(r"(?:^|[ =])(?:-r|--random-seed|--?predictable-seeds)\b")


class MosesSteps(DecoderSteps):
    name = "moses"

    def __init__(self, settings: Settings) -> None:
        super().__init__(settings)
        top = os.path.realpath(settings.moses)
        if not os.path.isfile(decoder := os.path.join(settings.moses, "bin", "moses")):
            raise OptionError(f"{decoder} does not exist; name the top folder of a compiled Moses")
        if " " in top:
            raise OptionError(f"Moses's own scripts cannot run from a path with spaces; move {settings.moses}")
        if settings.tunings > 1 and any(map(_OWN_SEED.search, settings.flags["tune"].words)):
            raise OptionError(
                "TUNE_FLAGS: with one seed, all the tunings would be the same; leave it out, or tune once"
            )
        self._moses = Moses(top, settings.threads, settings.flags["decoder"].words, bool(settings.cut_sides))
        self._location = f"moses-{zlib.crc32(os.fsencode(top)):08x}"
        remember(self._location, top)
        self._models = [Input(_LM), Input(_MONO_LM)] if settings.mono else [Input(_LM)]

    def _running(self, job: str, step: Step, *passed: Flags) -> Step:
        """A step that runs Moses. A `moses.ini` holds absolute paths, so the work folder's place is a setting too."""
        for flags in passed:
            step = flags.given_to(step)
        places = {"MOSES": self._moses.top, "WORK": self._settings.root()}
        return step.plus(places, map(Program, self._moses.programs(job)))

    def shared_steps(self, sources: Sequence[Source]) -> Iterator[Step]:
        """Variants with the same source text share one phrase table."""
        settings, moses = self._settings, self._moses
        cut = partial(for_decoder, settings.pieces)
        escaped = {self.source_tokens(one, part): cut(f"{one.name}/{part}.src") for one in sources for part in PARTS}
        escaped |= {self.target_tokens(part): Input(f"given/{part}.tgt") for part in ("dev", "test")}
        escaped |= {(target := self.target_tokens("train")): cut("given/train.tgt")}
        escaped |= {(more := Input("moses/mono.tgt")): cut(MONO)}
        for output, text in escaped.items():
            yield Step(partial(escape_file, text, Output(output)), is_quick=True)
        for model, texts in ((_LM, [target]), (_MONO_LM, [target, more])):
            estimate = partial(_estimate, moses, settings.lm_order, texts, Output(model))
            yield self._running("binarise", Step(estimate, {"LM_ORDER": settings.lm_order}))
        for source in sources:
            folder, links = f"moses/text.{source.name}", training_files(settings.pieces, source.name)["links"]
            corpus = {"src": self.source_tokens(source, "train"), "tgt": target, "links": links}
            extract = partial(_extract, moses, corpus, Output(f"{folder}/trained"), settings.flags["train"].words)
            made = [Output(f"{folder}/{name}") for name in ("model/", "train.tgt", "train.links")]
            yield self._running("extract", Step(extract, also=made), settings.flags["train"])

    def giza_steps(self) -> Iterator[Step]:
        """Symmetrisation is a step of its own, so that other ALIGN_FLAGS do not run GIZA++ again."""
        settings = self._settings
        source, target = Input("moses/text.original/train.src"), self.target_tokens("train")
        forward, reverse = (f"moses/giza/giza.{way}/{way}.A3.final.gz" for way in ("tgt-src", "src-tgt"))
        run_giza = partial(_run_giza, self._moses, settings.giza, source, target, Output(forward))
        also = [Output(reverse), Output("moses/giza/"), *map(Program, giza_programs(settings.giza))]
        yield self._running("train", Step(run_giza, {"GIZA": settings.giza}, also))
        both = Input(forward), Input(reverse)
        symmetrise = partial(align, Output(LINKS), giza=both, source=source, target=target, jobs=settings.jobs)
        yield settings.flags["align"].given_to(Step(symmetrise))

    def training_steps(self, variant: Variant, earlier: Sequence[Variant]) -> Iterator[Step]:
        settings, moses, folder = self._settings, self._moses, f"moses/{variant.name}"
        phrases, *tables = _tables(variant)
        train, dev, test = (self.source_tokens(variant.source, part) for part in PARTS)
        config, filtered, untuned = f"{folder}/moses.ini", f"{folder}/filtered/", f"{folder}/untuned.ini"
        flags = [*variant.tables], self._models, settings.lm_order, settings.flags["train"].words
        corpus = [Input(f"moses/text.{variant.source.name}/train.{kind}") for kind in ("tgt", "links")]
        step = Step(partial(_train, moses, train, phrases, Output(config), *flags), {"LM_ORDER": settings.lm_order})
        yield self._running("train", step.plus({}, [*corpus, *map(Output, tables)]), settings.flags["train"])

        made = Output(f"{folder}/filtered.ini"), Output(filtered), Output(f"{folder}/dev-and-test.src")
        step = Step(partial(_filter, moses, Input(config), [dev, test], *made), also=self._whole_model(variant))
        yield self._running("filter", step)

        dev_set, model = (dev, self.target_tokens("dev")), [Input(filtered), *self._models]
        step = Step(partial(moses.prepare_tuning, Input(filtered), *dev_set, Output(untuned)), also=model)
        yield self._running("decode", step, settings.flags["decoder"])
        for run in settings.runs:
            tuned = Output(_tuned(variant, run)), Output(f"{folder}/tuning.{run}/")
            step = Step(partial(_tune, moses, Input(untuned), *dev_set, *tuned, run, settings.flags["tune"].words))
            yield self._running("tune", step.plus({}, model), settings.flags["decoder"], settings.flags["tune"])

    def source_tokens(self, source: Source, part: str) -> Input:
        return Input(f"moses/text.{source.name}/{part}.src")

    def target_tokens(self, part: str) -> Input:
        return Input(f"moses/{part}.tgt")

    def with_decoder(self, step: Step, variant: Variant, run: int, is_new_text: bool) -> Step:
        """The tables that tuning had may lack phrases of new text."""
        tuned, folder = _tuned(variant, run), f"moses/{variant.name}"
        if is_new_text:
            open_decoder = partial(FilteringDecoder, self._moses, Input(f"{folder}/moses.ini"), tuned)
            step = self._running("filter", step.plus({}, self._whole_model(variant), open_decoder=open_decoder))
        else:
            model = [Input(f"{folder}/filtered/"), *self._models]
            step = step.plus({}, model, open_decoder=partial(self._moses.decoder, tuned))
        return self._running("decode", step, self._settings.flags["decoder"])

    def trained(self, variant: Variant) -> list[Input]:
        return [Input(f"moses/{variant.name}/moses.ini"), *self._whole_model(variant)]

    def copier(self, variant: Variant, run: int) -> Callable[[Sequence[str], str], None]:
        return partial(_copy, _tuned(variant, run))

    def described(self, system: Description, target_text: str) -> Description:
        flags, escapes = list(self._moses.decoder_flags), usual_escapes(read_lines(target_text))
        return system._replace(moses=self._location, moses_flags=flags, escapes=escapes)

    def _whole_model(self, variant: Variant) -> list[Input]:
        """The files that a variant's `moses.ini` names."""
        return [*_tables(variant), *self._models]


def _tables(variant: Variant) -> list[Input]:
    tables = (f"moses/{variant.name}/reordering-table.{Model.parse(table).name}.gz" for table in variant.tables)
    return list(map(Input, [f"moses/text.{variant.source.name}/model/", *tables]))


def _tuned(variant: Variant, run: int) -> Input:
    return Input(f"moses/{variant.name}/tuned.{run}.ini")


def _copy(tuned: str, trained: Sequence[str], place: str) -> None:
    copy_tuned_model(trained[0], tuned, place)


def _estimate(moses: Moses, order: int, texts: Sequence[str], output: str) -> None:
    joined, arpa = Path(f"{output}.text"), f"{output}.arpa"
    if len(texts) > 1:
        concatenate(texts, str(joined))
    estimate_lm(joined if len(texts) > 1 else texts[0], arpa, order=order)
    moses.binarise(arpa, output)
    joined.unlink(missing_ok=True)
    os.unlink(arpa)


def _corpus_in(folder: Path) -> list[str]:
    return ["-corpus", f"{folder}/train", "-alignment-file", f"{folder}/train", "-alignment", "links"]


def _extract(moses: Moses, corpus: dict[str, Input], mark: str, flags: Sequence[str]) -> None:
    folder = Path(mark).parent
    for ending, file in corpus.items():
        shutil.copy(file, folder / f"train.{ending}")
    moses.train(*_corpus_in(folder), "-root-dir", str(folder), "-do-steps", "4-6", *flags)
    for needless in [folder / "train.src", *folder.glob("model/extract.*")]:
        needless.unlink()
    Path(mark).touch()


def _run_giza(moses: Moses, giza: str, source: str, target: str, forward: str) -> None:
    folder = str(Path(forward).parents[1])
    for file in (source, target):
        shutil.copy(file, folder)
    programs = ["-external-bin-dir", os.path.abspath(giza)]
    moses.train("-root-dir", folder, "-corpus", f"{folder}/train", *programs, "-last-step", "2")


def _train(
    moses: Moses, source: str, phrases: str, config: str, tables: Sequence[str], models: Sequence[str], order: int,
    flags: Sequence[str],
) -> None:  # fmt: skip
    lm_flags = [word for path in models for word in ("-lm", f"0:{order}:{path}:8")]
    moses.train(
        *_corpus_in(Path(source).parent), "-model-dir", os.path.dirname(config), "-first-step", "7",
        "-phrase-translation-table", f"{phrases}/phrase-table", *lm_flags, "-reordering", ",".join(tables), *flags,
    )  # fmt: skip
    _name_final_places(Path(config))


def _filter(moses: Moses, config: str, texts: Sequence[str], output: str, filtered: str, joined: str) -> None:
    concatenate(texts, joined)
    moses.filter(config, joined, filtered)
    _name_final_places(Path(filtered, "moses.ini"), Path(filtered, "info"))
    shutil.copyfile(Path(filtered, "moses.ini"), output)


def _tune(
    moses: Moses, config: str, source: str, reference: str, output: str, folder: str, seed: int, flags: Sequence[str]
) -> None:
    moses.tune(config, source, reference, folder, seed, flags)
    shutil.copyfile(Path(folder, "moses.ini"), output)


def _name_final_places(*files: Path) -> None:
    """Moses wrote down where its files were, which was in the step's draft."""
    for file in files:
        file.write_bytes(re.sub(rf"{re.escape(DRAFTS)}/[^/]+/".encode(), b"", file.read_bytes()))
