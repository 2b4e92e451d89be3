"""Every reader, given damaged input, ends in a result or in our own error. `make fuzz` runs this with many seeds."""

import bz2
import gzip
import hashlib
import json
import lzma
import os
import random
import re
import shutil
import struct
import tempfile
import zipfile
from contextlib import suppress
from functools import partial, reduce
from pathlib import Path

import pytest
from support import CASES, DATA, automaton_of, lines_from, stream
from test_conllu import TREE

import reordertools as rt
from reordertools.alignment.encoder import open_encoder
from reordertools.base.options import EXPORTED_PART
from reordertools.base.storage.mapped import MappedFile, save_arrays
from reordertools.experiment.migrations import open_ledger
from reordertools.text.lm._arpa import load_arpa
from reordertools.translation.moses.train_corpus import Lexicons, Note, stamps_of

pytestmark = [pytest.mark.kernels, pytest.mark.filterwarnings("ignore::reordertools.ReorderWarning")]

SEED = int(os.environ.get("FUZZ_SEED", "REORDERTOOLS_CHECKED" in os.environ))
EXAMPLES = int(os.environ.get("FUZZ_EXAMPLES", 50 if "REORDERTOOLS_CHECKED" in os.environ else 100))
PIECES = [
    b"", b" ", b"\t", b"\n", b"\r\n", b"\n\n", b"-", b".", b"0", b"1", b"2", b"7", b"99999999999999999999", b"_", b"#",
    b"|||", b"|", b"({", b"})", b"NULL", b"\xff", b"\0", b"\xe2\x80\xa8", b"\xef\xbb\xbf", b"\xc2\xb2", b"nan", b"<s>",
]  # fmt: skip
NUMBERS = [
    b"0", b"1", b"2", b"3", b"-1", b"63", b"64", b"0.5", b"1e38", b"-1e999", b"NaN", b"2147483648", b"4294967297",
    b"18446744073709551615", b"null", b"true", b"[]", b'"x"',
]  # fmt: skip
PASTED = b"a b c\tx y z\t0-1 1-0 2-2\nd ||| w v ||| 0-0 0-1\n"
FORWARD = (
    b"# Sentence pair (1) x\nx y\nNULL ({ }) a ({ 2 }) b ({ 1 })\n# Sentence pair (2) x\nz\nNULL ({ 1 }) c ({ })\n"
)
REVERSE = (
    b"# Sentence pair (1) x\na b\nNULL ({ }) x ({ 2 }) y ({ 1 })\n# Sentence pair (2) x\nc\nNULL ({ }) z ({ 1 })\n"
)
ARPA = (
    b"\\data\\\nngram 1=4\nngram 2=2\nngram 3=1\n\n"
    b"\\1-grams:\n-1\t<unk>\t0\n0\t<s>\t-0.3\n-0.5\t</s>\n-0.5\ta\t-0.3\n\n"
    b"\\2-grams:\n-0.2\t<s> a\t-0.3\n-0.2\ta </s>\n\n\\3-grams:\n-0.1\t<s> a </s>\n\n\\end\\\n"
)
SGML = b'<doc docid="a">\n<seg id="1">a &amp; b</seg>\n<seg id="2">c</seg>\n</doc>\n'
XLIFF_2 = (
    b'<xliff srcLang="en" trgLang="de"><file><unit><originalData><data id="1">&lt;br/></data></originalData>\n'
    b'<segment state="final"><source>a<ph dataRef="1"/>b</source><target>c<cp hex="0001"/>d</target></segment>\n'
    b"</unit></file></xliff>"
)
SPANS = {
    "columns": (b"-DOCSTART- O\n\n# a\nwij B-A\ngaan I-A\n\nplan B-B\n", b"we go\nplan\n"),
    "json": (
        b'{"text": "wij gaan", "spans": [{"start": 0, "end": 3, "label": "A"}], '
        b'"label": [[0, 8, "B"]], "tokens": ["wij"]}\n',
        b"we go\n",
    ),
    "types": (b"wij PER\ngaan O\n\nplan LOC\n", b"we go\nplan\n"),
    "token labels": (
        b'{"tokens": ["wij", "gaan"], "ner_tags": [1, 2], "tags": ["A", "O"], "pos": [7, 8]}\n',
        b"we go\n",
    ),
    "relations": (
        '{"context": "😀 wij gaan", "answers": {"text": ["wij"], "answer_start": [2]}, "relations": [{"to_id": 1}, '
        '{"head": 0, "head_span": {"start": 6, "end": 10}}], "ents": [{"id": 1, "start": 0, "end": 1}]}\n'.encode(),
        b"we go\n",
    ),
    "tags": (b'<p a="1">wij <b>gaan</b><br/> &amp; <bx id="1"/>%s<ex id="1"/></p><!-- a -->\n', b"we go &amp; %s\n"),
}
EXPORTS = CASES / "exports"
TAGS = (EXPORTS / "train.tags.en-nl.en").read_bytes()
LEDGER = {
    "format": "reordertools experiment",
    "version": 2,
    "files": {"given/a": ["1"]},
    "steps": {"given/a": {"settings": {"R": "0.5"}, "read": {"b": "2"}, "wrote": {"given/a": "1"}, "result": None}},
}
ALIGNER = DATA / "aligner-v1.model"
LEARNED, FOLDER = DATA / "preorderer-v1-text.model", DATA / "ngram-v1"
MAPPED = DATA / "ngram-v2"
BORROWED, SYSTEM = DATA / "borrowed-v1.model", DATA / "system-v1"
SYSTEM_WITH_CORPUS, LATEST_SYSTEM = DATA / "system-v3", DATA / "system-v4"
SHARD_INDEX = b'{"metadata": {"total_size": 1}, "weight_map": {"a": "model.safetensors"}}'
NUMBER_RULES = json.loads((LATEST_SYSTEM / "numbers.json").read_text()) | {
    "conversions": [["4", "four"]],
    "units": {"plannen": "plans"},
    "source_scales": {"bin": 3},
    "marks": {".3": ",", ",": "."},
    "thousands": ",",
}
FILES = json.loads((FOLDER / "model.json").read_text())["files"]
TUNED = (FOLDER / "model.json").read_bytes().replace(b'"search": {}', b'"search": {"beam": 9, "distortion_limit": 4}')


def every_source_model(file):
    for model, format in (("full", "conllu"), ("limited", "order"), ("collins", "text")):
        lines_from(rt.reorder_source, stream(file.getvalue()), model=model, format=format, heads="function")
    lines_from(rt.reorder_source, stream(file.getvalue()), model=DATA / "preorderer-v1-trees.model")
    lines_from(rt.show, trees=file, format="svg")


def every_counter(file):
    models = ["wbe-mslr-fe", "hier-mslr-f", "phrase-msd-fe", "graph-msd-fe", "graphhier-mslr-fe"]
    rt.build_tables(rt.AlignedCorpus(file=file), {model: stream("") for model in models}, smoothing="0.5u")


def phrases(file, weights=None):
    lexicons, corpus = (stream(""), stream("")), rt.AlignedCorpus(file=file)
    rt.build_phrase_table(corpus, stream(""), lexicons=lexicons, discounting="kneser-ney", instance_weights=weights)


def read_note(file):
    with tempfile.NamedTemporaryFile() as note:
        note.write(file.getvalue())
        note.flush()
        stamps_of(Note.read(note.name).inputs.files)


def read_lexicon_note(file):
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "lex-made.json").write_bytes(file.getvalue())
        Path(scratch, "lex.f2e").write_text("a b 1\n")
        Lexicons([f"{scratch}/lex.f2e", f"{scratch}/lex.e2f"], scratch).are_stale({})


def use_model(original, model):
    with tempfile.NamedTemporaryFile() as file:
        file.write(model.getvalue())
        file.flush()
        if original.name.startswith("aligner"):
            rt.align_sentences(["wij moeten dit aanpakken"], ["we must tackle this now"], model=file.name)
            lines_from(rt.align, pairs=["Wij gaan.\tWe go."], model=file.name, src="nl", tgt="en", scores=stream(""))
        elif original == BORROWED:
            lines_from(rt.reorder_source, stream(TREE), model=file.name)
            lines_from(rt.write_rules, file.name)
        else:
            lines_from(rt.reorder_source, stream("wij moeten dit aanpakken\n"), model=file.name)


def use_member(original, name, member):
    """The archive is whole, so the damage gets past its checksums."""
    with zipfile.ZipFile(original) as old, zipfile.ZipFile(model := stream(""), "w") as new:
        for each in old.namelist():
            new.writestr(each, member.getvalue() if each == name else old.read(each))
    use_model(original, model)


def open_with_encoder(original, name, member):
    """The model is only loaded, since PyTorch takes long to start under the sanitisers."""
    pytest.importorskip("tokenizers", reason="the encoder extra is not installed")
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "encoder").symlink_to(DATA / "encoder")
        with zipfile.ZipFile(original) as old, zipfile.ZipFile(model := Path(scratch, "model"), "w") as new:
            for each in old.namelist():
                new.writestr(each, member.getvalue() if each == name else old.read(each))
        (rt.Aligner if original.name.startswith("aligner") else rt.Preorderer).load(model)


def open_encoder_with(name, file):
    pytest.importorskip("tokenizers", reason="the encoder extra is not installed")
    with tempfile.TemporaryDirectory() as scratch:
        (shutil.copytree(DATA / "encoder", Path(scratch), dirs_exist_ok=True) / name).write_bytes(file.getvalue())
        open_encoder(scratch).why_unfit(["wij", "é"], "source")


def translate_with(part, file):
    """A data file gets the name that its bytes call for, so the damage gets past that check."""
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(FOLDER, scratch, dirs_exist_ok=True))
        description = file.getvalue()
        if part in FILES:
            packed = gzip.compress(file.getvalue(), 1)
            name = re.sub("[0-9a-f]{16}", hashlib.sha256(packed).hexdigest()[:16], FILES[part])
            (folder / name).write_bytes(packed)
            description = (FOLDER / "model.json").read_bytes().replace(FILES[part].encode(), name.encode())
        (folder / "model.json").write_bytes(description)
        lines_from(rt.translate, folder, stream("wij nemen de nieuwe wet aan\n\n"), n_best=3)


def use_mapped(part, file):
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(MAPPED, scratch, dirs_exist_ok=True))
        next(folder.glob(f"{part}.*")).write_bytes(file.getvalue())
        lines_from(rt.translate, folder, ["wij nemen de nieuwe wet aan"])


def train_with_table(file):
    with tempfile.TemporaryDirectory() as scratch:
        rt.train_ngram(rt.AlignedCorpus(file=stream(PASTED)), scratch, reordering_tables=[file], jobs=1)


def use_system(system, name, file):
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(shutil.copytree(system, scratch, dirs_exist_ok=True))
        (folder / name).write_bytes(file.getvalue())
        rt.Translator(folder, jobs=1).translate(["Wij moeten dit aanpakken.", "Wij steunen 1.500,5 bin plannen."])


def clean(*files, tgt="de", **options):
    rt.clean_corpus(files, stream(""), src="en", tgt=tgt, **options)


def use_spans(target, file):
    source = file.getvalue()
    rt.project(
        file, stream(target), output := stream(""), src="nl", tgt="en", model=ALIGNER, rejected=stream(""), jobs=1
    )
    rt.score_spans(stream(output.getvalue()), stream(output.getvalue()))
    lines_from(rt.show, rt.AlignedCorpus(source=stream(source), target=stream(output.getvalue())), format="svg")


def open_work_folder(name, file):
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "given").mkdir()
        Path(scratch, name).write_bytes(file.getvalue())
        ledger = open_ledger(scratch, [])
        ledger.hashes(name for record in ledger.steps.values() for name in (*record.read, *record.wrote))
        ledger.clean(str)


READERS = {
    "conllu": (TREE.encode() * 2, every_source_model),
    "treebank": (TREE.encode() * 2, lambda file: rt.borrow_order(file, stream(""))),
    "table": (PASTED, every_counter),
    "phrases": (PASTED, phrases),
    "weights of phrases": (b"1\n0.5\n", lambda file: phrases(stream(PASTED), file)),
    "training note": ((DATA / "training-note-v1.json").read_bytes(), read_note),
    "lexicon note": ((DATA / "lexicon-note-v1.json").read_bytes(), read_lexicon_note),
    "tuples": (
        PASTED,
        lambda file: lines_from(rt.extract_tuples, rt.AlignedCorpus(file=file), method="regular"),
    ),
    "show": (PASTED, lambda file: lines_from(rt.show, rt.AlignedCorpus(file=file), format="html")),
    "check": (PASTED, lambda file: rt.check_corpus(rt.AlignedCorpus(file=file))),
    "gzip": (gzip.compress(PASTED, mtime=0), every_counter),
    "utf-16": (PASTED.decode().encode("utf-16"), every_counter),
    "one giza file": (FORWARD, every_counter),
    "two giza files": (
        FORWARD,
        lambda file: lines_from(rt.build_table, rt.AlignedCorpus(giza=(file, stream(REVERSE)))),
    ),
    "fast_align": (
        b"0-1 1-0\n0-0\n",
        lambda file: lines_from(rt.align, fast_align=(file, stream("0-1 1-1\n\n"))),
    ),
    "links": (b"0-1 1-0\n0-0\n", rt.score_order),
    "labelled links": (b"0\t2-2 ||| 0-1 1-0\n1\t1-1 ||| 0-0\n", lambda file: rt.score_order(file, ["1 0", "0"])),
    "links one to a line": (b"1 1 2 S\n1 2 1 P\n2 1 1\n", lambda file: rt.score_order(file, ["1 0", "0"])),
    "conllu plus": ((CASES / "plus.conllup").read_bytes(), every_source_model),
    "other toolkits' arpa": (ARPA, load_arpa),
    "gold links": (
        b"0-1 1p0 2?2\nd\tw v\t0-0\n",
        lambda file: (
            rt.score_links(stream("0-1\n\n"), stream(file.getvalue())),
            lines_from(rt.show, rt.AlignedCorpus(file=stream(PASTED)), gold=file, format="svg"),
        ),
    ),
    "pairs": (b"a b c ||| x y z\nd ||| w v\n", lambda file: lines_from(rt.align, pairs=file)),
    "orders": (
        b"2 0 1\n0\n",
        lambda file: lines_from(rt.permute, stream("a b c\nd\n"), order=file, inverse=True),
    ),
    "text": (b"a|1 b|2\nc|3\n", lambda file: lines_from(rt.estimate_lm, file, factor=1)),
    "translate": (
        b"wij nemen de wet aan\n.\n",
        lambda file: lines_from(rt.translate, DATA / "ngram-v1", file, n_best=3),
    ),
    "weights": (
        b"1\n0.5\n",
        lambda file: lines_from(rt.build_table, rt.AlignedCorpus(file=stream(PASTED)), instance_weights=file),
    ),
    "arpa": (ARPA, lambda file: automaton_of(load_arpa(file)[1]).scores([[0, 1, 2, 2]])),
    "learned model": (LEARNED.read_bytes(), partial(use_model, LEARNED)),
    **{
        f"{model.stem} {name}": (zipfile.Path(model, name).read_bytes(), partial(use_member, model, name))
        for model, name in (
            (LEARNED, "model.json"),
            (DATA / "preorderer-v2.model", "model.json"),
            (DATA / "preorderer-v3.model", "model.json"),
            (BORROWED, "model.json"),
            (DATA / "aligner-v2.model", "model.json"),
            (DATA / "aligner-v4.model", "model.json"),
            (DATA / "aligner-v4.model", "trained_pairs.uint64"),
            (ALIGNER, "model.json"),
            (ALIGNER, "pairs"),
        )
    },
    **{
        model.stem: (zipfile.Path(model, "model.json").read_bytes(), partial(open_with_encoder, model, "model.json"))
        for model in (DATA / "preorderer-v4.model", DATA / "aligner-v3.model")
    },
    **{
        f"encoder {name}": ((DATA / "encoder" / name).read_bytes(), partial(open_encoder_with, name))
        for name in ("config.json", "tokenizer.json")
    },
    **{
        f"{system.name} {name}": ((system / name).read_bytes(), partial(use_system, system, name))
        for system in (SYSTEM, DATA / "system-v2", SYSTEM_WITH_CORPUS, LATEST_SYSTEM)
        for name in ("system.json", "truecaser.src.json")
    },
    "encoder's shard index": (SHARD_INDEX, partial(open_encoder_with, "model.safetensors.index.json")),
    "number rules": (json.dumps(NUMBER_RULES).encode(), partial(use_system, LATEST_SYSTEM, "numbers.json")),
    "numbers": (
        "Wij steunen 1.500,25 plannen, -3 wetten, 2 bin 500 en ３万5千 op 12.05.2016 om 10:30 (5-6%).\n".encode(),
        lambda file: rt.Translator(LATEST_SYSTEM, jobs=1).translate_with_links(file),
    ),
    "raw text to reorder": (
        b'"Wij moeten dit aanpakken," zei hij.\n\nHet plan.\n',
        lambda file: lines_from(rt.reorder_source, file, model=LEARNED, order=stream("")),
    ),
    **{
        name: ((CASES / "corpora" / name).read_bytes(), clean)
        for name in ("hf.jsonl", "header.csv", "header.tsv", "tatoeba4.tsv", "mem.tmx", "mem.xlf", "de.po")
    },
    **{
        name: ((EXPORTS / name).read_bytes(), partial(clean, tgt=language))
        for language, names in {
            "de": ("state.xlf", "language-columns.csv", "pandas.tsv", "pzstd.tsv.zst"),
            "nl": ("segments.sdlxliff", "tracked.sdlxliff", "break.tmx", "control.tmx", "wmt.xml"),
            "no": ("no.csv",),
        }.items()
        for name in names
    },
    "xliff 2": (XLIFF_2, clean),
    "plural po": ((DATA / "messages.po").read_bytes(), partial(clean, tgt="pl")),
    "mo": ((DATA / "messages.mo").read_bytes(), partial(clean, tgt="pl")),
    "iwslt": (TAGS, lambda file: clean(file, stream(TAGS))),
    "xz": (lzma.compress(b"a\tb\n") + bytes(4) + lzma.compress(b"c\td\n"), clean),
    "bzip2": (bz2.compress(b"a\tb\n") * 2, clean),
    **{f"labelled {name}": (source, partial(use_spans, target)) for name, (source, target) in SPANS.items()},
    "target columns": (
        b"# a\n1\tx\n2\ty\n\n1\tz\n",
        lambda file: use_spans(file.getvalue(), stream(SPANS["columns"][0])),
    ),
    "subwords": (
        "▁a ▁ b <0x63>\n".encode(),
        lambda file: lines_from(rt.align, pairs=["a bc\tx"], links=["1-0"], subwords=(file, ["x"])),
    ),
    "sgml": (SGML, lambda file: clean(file, stream(SGML))),
    "scores": (b"1\n-0.5\n", lambda file: clean(["a\tb", "c\td"], scores=file, min_score=0)),
    "scored pairs": (b"a b c ||| x y z\nd ||| w v\n", lambda file: lines_from(rt.align, pairs=file, scores=stream(""))),
    "raw text": (
        b'Wij steunen <b>%s</b>. "Zie a.org/b!"\n',
        lambda file: rt.Translator(DATA / "system-v2").translate(file),
    ),
    "messages": (
        b"  -h,  --help\tWIJ <a href='%s'>R&amp;D</a><br/>%.*s /a/b\\n{0} Het Plan &#160;\n",
        lambda file: rt.Translator(SYSTEM_WITH_CORPUS, glossary=["het plan\tX"]).translate_with_links(file),
    ),
    "syntax": (
        b"Het _plan\n- **Wij** [steunen](a_b) `x` :ref:`de wet <a>` ('het' 5%)\n"
        b"a=b {n, plural, one {# wet}}\n```\na\n```\n",
        lambda file: rt.Translator(SYSTEM_WITH_CORPUS, jobs=1).translate_with_links(file),
    ),
    "glossary": (
        b'nl,en\nplan,"a, b"\nde wet,de wet\n',
        lambda file: rt.Translator(SYSTEM_WITH_CORPUS, glossary=file).translate(["Wij steunen de wet, het plan."]),
    ),
    "exact matches": (
        (SYSTEM_WITH_CORPUS / "exact-matches.bin").read_bytes(),
        partial(use_system, SYSTEM_WITH_CORPUS, "exact-matches.bin"),
    ),
    "po to fill": (
        re.sub(rb'(msgstr(?:\[[12]\])?) "[^"\n]+"\n', rb'\1 ""\n', (DATA / "messages.po").read_bytes()),
        lambda file: rt.Translator(SYSTEM_WITH_CORPUS, jobs=1).translate_file(file, stream("")),
    ),
    "pieces": (
        (DATA / "pieces-v1.json").read_bytes(),
        lambda file: lines_from(rt.tokenize, ["We supported them."], lang="en", pieces=file),
    ),
    "ledger": (json.dumps(LEDGER).encode(), partial(open_work_folder, "ledger.json")),
    "manifest": (
        b'[[[[{"src": "a"}, 0, 9], [["/a", 1, 2]]]], "utf-8", false]',
        partial(open_work_folder, "given/manifest.json"),
    ),
    "mapped file": (next(MAPPED.glob("tuples.*")).read_bytes(), partial(use_mapped, "tuples")),
    "reordering table": (b"a ||| y ||| 0.5 0.25 0.25\nb ||| 1 0 0\nd ||| w v ||| 0.5 1e-7 0.5\n", train_with_table),
    "n-gram description": (TUNED, partial(translate_with, None)),
    **{
        f"n-gram {part}": (gzip.decompress((FOLDER / FILES[part]).read_bytes()), partial(translate_with, part))
        for part in ("tuples", "classes", "class-lm")
    },
}


@pytest.mark.parametrize("reader", READERS)
def test_the_undamaged_input_is_read(reader):
    data, read = READERS[reader]
    try:
        read(stream(data))
    except rt.ReorderError as error:
        pytest.fail(f"the fuzzing would test only this error: {error}")


def splice(place, removed, piece, data):
    at = place % (len(data) + 1)
    return data[:at] + piece + data[at + removed :]


def change_number(place, number, data):
    found = list(re.finditer(rb"-?\d+(\.\d+)?", data))
    if not found:
        return data
    start, end = found[place % len(found)].span()
    return data[:start] + number + data[end:]


def repeat_line(place, times, data):
    lines = data.split(b"\n")
    at = place % len(lines)
    return b"\n".join([*lines[:at], *[lines[at]] * times, *lines[at + 1 :]])


def cut_short(place, data):
    return data[: place % (len(data) + 1)]


def random_edit(chance):
    """Half of the places are near 0, which tries both ends of a file."""
    reach = chance.choice([4, 64, 1 << 17, 1 << 17])
    place = chance.randint(-reach, reach)
    piece = chance.choice([chance.choice(PIECES), chance.randbytes(chance.randint(0, 2))])
    return chance.choice(
        [
            partial(splice, place, chance.randint(0, 3), piece),
            partial(change_number, place, chance.choice(NUMBERS)),
            partial(repeat_line, place, chance.randint(0, 2)),
            partial(cut_short, place),
        ]
    )


@pytest.mark.parametrize("reader", READERS)
def test_damaged_input_gives_a_result_or_our_error(reader):
    (whole, read), chance = READERS[reader], random.Random(f"{SEED} {reader}")
    for _ in range(EXAMPLES):
        edits = [random_edit(chance) for _ in range(chance.randint(1, 3))]
        print(edits)  # after a failure, the last line that pytest shows is its cause
        with suppress(rt.InputError):
            read(stream(reduce(lambda data, edit: edit(data), edits, whole)))


FORGED = [0, 1, 2, 3, 0x0A0A0A0A, 0x20202020, 0x7F7FFFFF, 0x7FC00000, 0xFF800000, 0x80000000, 0xFFFFFFFE, 0xFFFFFFFF]


@pytest.mark.parametrize("part", json.loads((MAPPED / "model.json").read_text())["files"])
def test_a_mapped_file_with_wrong_numbers_and_right_checksums_gives_a_result_or_our_error(part, tmp_path):
    chance, refused = random.Random(SEED), 0
    (path,) = (folder := shutil.copytree(MAPPED, tmp_path / "model")).glob(f"{part}.*")
    whole, description = path.read_bytes(), (folder / "model.json").read_text()
    count, start, arrays = int.from_bytes(whole[-8:], "little"), 16, []
    for size in struct.unpack(f"<{count}Q", whole[-8 * count - 8 : -8]):
        arrays.append(whole[start : start + size])
        start += size + -size % 8
    uses = [partial(lines_from, rt.export_ngram, folder, exported) for exported in EXPORTED_PART.choices]
    uses.append(partial(lines_from, rt.translate, folder, ["wij nemen de nieuwe wet aan", ""], n_best=3))
    for _ in range(EXAMPLES):
        forged = list(map(bytearray, arrays))
        array = chance.choice(forged)
        for _ in range(chance.choice([1, 3, len(array) // 40])):
            at = 4 * (chance.choice([chance.randrange(-8, 8), chance.randrange(len(array))]) % (len(array) // 4))
            array[at : at + 4] = chance.choice([*FORGED, *[chance.randrange(len(array) // 12 + 1)] * 9]).to_bytes(
                4, "little"
            )
        del array[chance.choice([len(array)] * 9 + [chance.randrange(len(array))]) :]
        save_arrays([[bytes(one)] for one in forged], path)
        path = path.rename(folder / f"{part}.{MappedFile.open(str(path)).digest()[:16]}.bin")
        (folder / "model.json").write_text(re.sub(rf'"{part}\.\w+\.bin"', f'"{path.name}"', description))
        for use in uses:
            try:
                use()
            except rt.InputError:
                refused += 1
    assert 0 < refused < EXAMPLES * len(uses)
