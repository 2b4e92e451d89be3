"""The steps with Moses as the decoder. Its scripts cannot take a path with spaces, so $PLAIN is a plain name for $W."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

from reordertools.experiment.recipe import aligning_step
from reordertools.experiment.settings import PARTS, Settings, Variant
from reordertools.experiment.steps import TOOL, Step, setting
from reordertools.formats.blocks import LineReader, read_blocks
from reordertools.formats.output import open_output
from reordertools.moses.markup import escape_markup

_DECODER_FLAGS = "-search-algorithm 1 -cube-pruning-pop-limit 200 -stack 200"
# On a small dev set the last round can be far worse than an earlier one, so the best is kept.
_TUNE_FLAGS = "--batch-mira --nbest 50 --maximum-iterations 6 --return-best-dev"
_TRAIN_MODEL = '"$PYTHON" -P -m reordertools.moses.train_model --moses "$MOSES" -f src -e tgt -cores "$THREADS"'
_HERE = "$PLAIN/moses"
# On long sentences MIRA needs a start of the right length and small steps, or it diverges. On short ones, those lose.
_DEV_IS_LONG = f"awk '{{words += NF}} END {{exit words <= 20 * NR}}' {_HERE}/dev.tgt"
_SMALL_STEPS = "-C 0.0001 --model-bg"


def with_default_flags(settings: Settings) -> Settings:
    return replace(
        settings,
        align_flags=settings.align_flags or "",
        tune_flags=_TUNE_FLAGS if settings.tune_flags is None else settings.tune_flags,
        decoder_flags=_DECODER_FLAGS if settings.decoder_flags is None else settings.decoder_flags,
    )


def giza_step(settings: Settings) -> Step:
    step = aligning_step(settings)
    giza = f"{_HERE}/giza"
    script = f"""
        rm -rf {giza}; mkdir -p {giza}
        cp {_HERE}/text.original/train.src {_HERE}/train.tgt {giza}
        {_TRAIN_MODEL} -root-dir {giza} -corpus {giza}/train -external-bin-dir "$GIZA" -last-step 2
        {TOOL} align --source {giza}/train.src --target {giza}/train.tgt -o "$OUT" \\
            --giza {giza}/giza.tgt-src/tgt-src.A3.final.gz {giza}/giza.src-tgt/src-tgt.A3.final.gz"""
    return step._replace(needs=[*step.needs, "moses/text.original/train.src", "moses/train.tgt"], action=script)


def system_steps(settings: Settings, variants: list[Variant]) -> Iterator[Step]:
    for part in PARTS:
        yield _escaping_step(settings, f"given/{part}.tgt", f"moses/{part}.tgt")
    script = f"""
        {TOOL} lm --order {settings.lm_order} {_HERE}/train.tgt -o "$OUT.arpa"
        "$MOSES/bin/build_binary" "$OUT.arpa" "$OUT.part"
        rm "$OUT.arpa"; mv "$OUT.part" "$OUT" """
    yield Step("moses/lm.bin", ["moses/train.tgt", *setting("LM_ORDER")], script)
    for source in dict.fromkeys(variant.source for variant in variants):
        yield from _phrase_table_steps(settings, source)
    for variant in variants:
        yield from _model_steps(settings, variant)
        for run in range(1, settings.tunings + 1):
            yield from _tuning_steps(settings, variant, run)


def _escaping_step(settings: Settings, text: str, escaped: str) -> Step:
    return Step(escaped, [text], partial(_escape, settings.path(text), settings.path(escaped)), is_quiet=True)


def _escape(text: str, escaped: str) -> None:
    with open_output(escaped) as out:
        for block in read_blocks(LineReader(text)):
            out.write(escape_markup(block.data.decode()).encode())


def _corpus_flags(source: str) -> str:
    return f"-corpus {_HERE}/text.{source}/train -alignment-file {_HERE}/text.{source}/train -alignment links"


def _phrase_table_steps(settings: Settings, source: str) -> Iterator[Step]:
    """Variants with the same source text share one phrase table."""
    for part in PARTS:
        yield _escaping_step(settings, f"{source}/{part}.src", f"moses/text.{source}/{part}.src")
    text = f"{_HERE}/text.{source}"
    script = f"""
        rm -rf {text}/model; cp {_HERE}/train.tgt "$W/{source}/train.links" {text}
        {_TRAIN_MODEL} {_corpus_flags(source)} -root-dir {text} -first-step 4 -last-step 6 {settings.train_flags}
        rm -f {text}/model/extract.*; touch "$OUT" """
    needs = [f"moses/text.{source}/train.src", "moses/train.tgt", f"{source}/train.links", *setting("TRAIN_FLAGS")]
    yield Step(f"moses/text.{source}/trained", needs, script)


def _model_steps(settings: Settings, variant: Variant) -> Iterator[Step]:
    name, source = variant.name, variant.source
    folder, text = f"{_HERE}/{name}", f"{_HERE}/text.{source}"
    script = f"""
        {_TRAIN_MODEL} {_corpus_flags(source)} -model-dir {folder} -first-step 7 \\
            -phrase-translation-table {text}/model/phrase-table -lm 0:{settings.lm_order}:{_HERE}/lm.bin:8 \\
            -reordering {",".join(variant.tables)} {settings.train_flags}"""
    yield Step(f"moses/{name}/moses.ini", [f"moses/text.{source}/trained", "moses/lm.bin"], script)
    script = f"""
        rm -rf {folder}/filtered; cat {text}/dev.src {text}/test.src > {folder}/dev-and-test.src
        "$MOSES/scripts/training/filter-model-given-input.pl" \\
            {folder}/filtered {folder}/moses.ini {folder}/dev-and-test.src
        cp {folder}/filtered/moses.ini "$OUT.part"; mv "$OUT.part" "$OUT" """
    needs = [f"moses/{name}/moses.ini", f"moses/text.{source}/dev.src", f"moses/text.{source}/test.src"]
    yield Step(f"moses/{name}/filtered.ini", needs, script)
    script = f"""
        if {_DEV_IS_LONG}; then
            "$PYTHON" -P -m reordertools.moses.word_penalty "$MOSES" {folder}/filtered {text}/dev.src {_HERE}/dev.tgt \\
                "$THREADS" {settings.decoder_flags}
        else cat {folder}/filtered.ini; fi > "$OUT.part"
        mv "$OUT.part" "$OUT" """
    needs = [f"moses/{name}/filtered.ini", "moses/dev.tgt", *setting("DECODER_FLAGS")]
    yield Step(f"moses/{name}/untuned.ini", needs, script)


def _tuning_steps(settings: Settings, variant: Variant, run: int) -> Iterator[Step]:
    name, source = variant.name, variant.source
    tuning, tuned = f"{_HERE}/{name}/tuning.{run}", f"moses/{name}/tuned.{run}.ini"
    decode = f"-threads $THREADS -v 0 {settings.decoder_flags}"
    # The script asks for its folder's real path, so under a name that is not plain it works elsewhere.
    script = f"""
        rm -rf {tuning}; place={tuning}; mira="-r {run}"
        if {_DEV_IS_LONG}; then mira+=" {_SMALL_STEPS}"; fi
        if [ "$PLAIN" != "$(realpath "$W")" ]; then place=$(mktemp -d); trap 'rm -rf "$place"' EXIT; fi
        "$MOSES/scripts/training/mert-moses.pl" {_HERE}/text.{source}/dev.src {_HERE}/dev.tgt "$MOSES/bin/moses" \\
            {_HERE}/{name}/untuned.ini --working-dir "$place" --mertdir "$MOSES/bin" --no-filter-phrase-table \\
            --batch-mira-args "$mira" --decoder-flags "{decode}" {settings.tune_flags}
        [ "$place" = {tuning} ] || mv "$place" {tuning}
        cp {tuning}/moses.ini "$OUT.part"; mv "$OUT.part" "$OUT" """
    yield Step(tuned, [f"moses/{name}/untuned.ini", *setting("TUNE_FLAGS")], script)
    for part in ("dev", "test"):
        text = f"moses/text.{source}/{part}.src"
        script = f'"$MOSES/bin/moses" {decode} -f "$W/{tuned}" < "$W/{text}" > "$OUT.part"; mv "$OUT.part" "$OUT"'
        yield Step(f"moses/{name}/{part}.{run}.out", [tuned, text], script)
