"""An experiment with more target text."""

import gzip
import json

from experiments import copy_sample, experiment, raw_lines, write
from support import BIN, EXAMPLES, ROOT, shell

PREPARE = ["--corpus", "corpus/train", "--work", "work", "--goal", "given/mono.tgt"]


def test_raw_and_tokenised_text_get_the_very_tokens_of_a_raw_corpus(tmp_path):
    for name in (f"{part}.{language}" for part in ("train", "dev", "test") for language in ("nl", "en")):
        write(tmp_path / "corpus" / name, raw_lines(name))
    (tmp_path / "raw.gz").write_bytes(gzip.compress("\r\n\r\n".join(raw_lines("dev.en")).encode()))
    result = experiment(
        tmp_path, *PREPARE, "--goal", "given/dev.tgt", "--mono", "raw.gz", "--mono", EXAMPLES / "dev.en"
    )
    dev = (tmp_path / "work" / "given" / "dev.tgt").read_text()
    assert "￭." in dev
    assert (tmp_path / "work" / "given" / "mono.tgt").read_text() == dev * 2
    count = dev.count("\n")
    for name in ("raw.gz", "dev.en"):
        assert f"{name} has {count} of the dev set's {count} sentences" in result.err


def test_beside_a_prepared_corpus_it_is_used_as_it_is_and_faults_are_found_first(tmp_path):
    copy_sample(tmp_path / "corpus")
    write(tmp_path / "more", ["Nothing new, here."])
    result = experiment(tmp_path, *PREPARE, "--mono", "more")
    assert "more:1: the text looks raw, but the corpus is tokenised" in result.err
    assert "flatters" not in result.err
    assert (tmp_path / "work" / "given" / "mono.tgt").read_text() == "Nothing new, here.\n"
    for lines, message in ([], "more:1: the file is empty"), (["a", "</s>"], "more:2: the word </s> is reserved"):
        write(tmp_path / "more", lines)
        result = experiment(tmp_path, *PREPARE, "--mono", "more", status=1)
        assert (message in result.err, result.made) == (True, set())
    assert "gone: no such file" in experiment(tmp_path, *PREPARE, "--mono", "gone", status=2).err


def test_all_variants_and_the_kept_system_share_one_model_until_the_text_is_taken_away(tmp_path):
    more = [write(tmp_path / name, [f"we support the {name} ."]) for name in ("this", "that")]
    script = 'make -o "$VENV/installed" VENV="$VENV" WORK="$WORK" MONO="$MORE" REORDER= TUNE_FLAGS="--rounds 1" compare'
    result = shell(script, ROOT, WORK=tmp_path / "work", MORE=" ".join(map(str, more)), VENV=BIN.parent)
    assert result.returncode == 0, result.stderr
    assert (tmp_path / "work" / "given" / "mono.tgt").read_text() == "".join(path.read_text() for path in more)
    models = list(tmp_path.glob("work/**/mono-lm.*"))
    assert (len(models), len({path.stat().st_ino for path in models})) == (5, 1)
    experiment(tmp_path, "--work", "work")
    assert "MonoLM" not in json.loads((tmp_path / "work/system/decoder/model.json").read_text())["weights"]
