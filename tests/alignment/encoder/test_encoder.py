"""A pretrained encoder: its vectors, and each tool that uses it. They are in one file so that it is loaded once."""

import json
import os
import pickle
import random
import shutil
import subprocess
import sys
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, HTTPServer
from importlib.util import find_spec
from itertools import product

import numpy as np
import pytest
from experiments import copy_sample, raw_lines, write
from support import DATA, EXAMPLES, lines_from, numbers, refusal, run, shell, stream

import reordertools as rt
from reordertools.alignment.agreement.similarity import HINT, Similarity, Space, encoded_pairs
from reordertools.alignment.agreement.similarity_fitting import weight_for
from reordertools.alignment.encoder import open_encoder
from reordertools.alignment.encoder.encoding import Encoder
from reordertools.base import options
from reordertools.base.runtime.workers import Workers

if not find_spec("transformers"):
    pytest.skip("the encoder extra is not installed", allow_module_level=True)

pytestmark = pytest.mark.pytorch

NAME, TINY = options.RECOMMENDED_ENCODER, DATA / "encoder"
SOURCE, TARGET = ((EXAMPLES / f"train.{ending}").read_text().splitlines() for ending in ("nl", "en"))
TEST = (EXAMPLES / "test.nl").read_text().splitlines()
# Synthetic pairs in which hardly a word comes twice, so that they teach an aligner next to nothing.
STRANGERS = [
    ("gestern hat der Hund eine Katze gejagt", "the dog chased a cat yesterday", "0-5 2-0 3-1 4-3 5-4 6-2"),
    ("wir wollen morgen Brot kaufen", "we want to buy bread tomorrow", "0-0 1-1 2-5 3-4 4-3"),
    ("weil sie kaltes Wasser trinkt", "because she drinks cold water", "0-0 1-1 2-3 3-4 4-2"),
    ("ich habe deine Schwester gesehen", "I have seen your sister", "0-0 1-1 2-3 3-4 4-2"),
    ("Kinder müssen viele Bücher lesen", "children must read many books", "0-0 1-1 2-3 3-4 4-2"),
]
CHEROKEE = str.maketrans({chr(ord("a") + at): chr(ord("Ꭰ") + at) for at in range(26)})


@pytest.fixture(scope="module")
def encoder():
    try:
        return open_encoder(NAME)
    except rt.ReorderError as error:
        pytest.skip(str(error))


@pytest.fixture(scope="module")
def aligner(encoder, tmp_path_factory):
    """The model's file, and the links of its own pairs."""
    model = tmp_path_factory.mktemp("aligner") / "model"
    return model, rt.align_sentences(SOURCE[:150], TARGET[:150], encoder=NAME, save_model=model, jobs=1)


@pytest.fixture
def encoded_lines(monkeypatch, tmp_path):
    """A function that gives each stretch of subwords that the real network has read, in any forked process."""
    from reordertools.alignment.encoder.transformer import Transformer

    log, real = write(tmp_path / "encoded", []), Transformer.run

    def logged(self, batch):
        with log.open("a") as file:
            file.write("".join(f"{numbers}\n" for numbers in batch))
        return real(self, batch)

    monkeypatch.setattr(Transformer, "run", logged)
    return lambda: log.read_text().splitlines()


def description_in(model):
    return json.loads(zipfile.Path(model, "model.json").read_bytes())


def as_text(links):
    return " ".join(f"{source}-{target}" for source, target, _ in links)


def cosines(one, other):
    return (one * other).sum(axis=1) / np.linalg.norm(one, axis=1) / np.linalg.norm(other, axis=1)


def test_vectors_are_those_of_plain_transformers_at_that_layer(encoder):
    import torch
    import transformers

    words = ["Die", "Donaudampfschifffahrt", "l&apos;", "homme", "evlerde", "￭."]
    tokenizer = transformers.PreTrainedTokenizerFast(tokenizer_file=f"{encoder.files.folder}/tokenizer.json")
    cut = tokenizer(["Die", "Donaudampfschifffahrt", "l'", "homme", "evlerde", "."], is_split_into_words=True)
    kept = [at for at, token in enumerate(cut.tokens()) if token != "▁"]
    with torch.inference_mode():
        network = transformers.AutoModel.from_pretrained(encoder.files.folder)
        states = network(torch.tensor([cut.input_ids])[:, kept], output_hidden_states=True).hidden_states
    wanted, owners = states[6][0, 1:-1].numpy(), np.array([cut.word_ids()[at] for at in kept[1:-1]])
    (found,) = encoder.encode([words])
    assert found.sizes.tolist() == np.bincount(owners).tolist()
    assert cosines(found.vectors.astype(float), wanted).min() > 0.995
    assert cosines(found.of_words(), np.array([wanted[owners == at].mean(axis=0) for at in range(6)])).min() > 0.995


def test_any_token_keeps_its_place_and_no_vector_depends_on_the_batch(encoder):
    chance = random.Random(1)
    odd = ["\u200b", "\ufeff", "<pad>", "</s>", "￭", "Ꭰ", "a" * 5000, "😀", "\u00a0", "&#1114112;", "の", "dog"]
    sentences = [chance.choices(odd, k=length) for length in (0, 1, 3, 3, 3, 3, 9, 0, 200)]
    together = list(encoder.encode(sentences))
    assert together[-1].sizes.sum() > encoder.files.window
    for words, encoded in zip(sentences, together, strict=True):
        assert encoded.of_words().shape == (len(words), encoder.width)
        assert np.isfinite(encoded.vectors).all() and encoded.vectors.any(axis=1).all()
        assert np.allclose(next(encoder.encode([words])).vectors, encoded.vectors, atol=2e-3, rtol=2e-3)


def test_floats_and_int8_give_nearly_the_same_vectors_on_any_processor(monkeypatch):
    from reordertools.alignment.encoder import transformer

    vectors = []
    for has_int8 in (False, True):
        monkeypatch.setattr(transformer, "_has_fast_int8", lambda has_int8=has_int8: has_int8)
        vectors.append(transformer.Transformer(str(TINY), 2).run([[2, *range(9, 29), 3]])[0])
    assert not np.array_equal(*vectors)
    assert cosines(*vectors).min() > 0.9999


def test_a_long_sentence_is_read_in_equal_parts():
    tiny, words = open_encoder(TINY), " ".join(SOURCE[:20]).split()[:75]
    whole, *parts = tiny.encode([words, words[:25], words[25:50], words[50:]])
    assert np.array_equal(whole.vectors, np.concatenate([part.vectors for part in parts]))


def test_stored_vectors_are_the_fresh_ones_and_only_of_their_own_encoder(encoder, encoded_lines, tmp_path):
    sentences = [line.split() for line in SOURCE[:30]] * 2 + [[]]
    stored = encoder.storing(sentences, str(tmp_path / "vectors"), Workers(1))
    found = list(stored.encode([*sentences, ["new"]]))
    assert len(encoded_lines()) == len(set(SOURCE[:30])) + 1
    for ours, fresh in zip(found, encoder.encode([*sentences, ["new"]]), strict=True):
        assert np.allclose(ours.vectors, fresh.vectors, atol=2e-3, rtol=2e-3)
    before = len(encoded_lines())
    assert next(Encoder(open_encoder(TINY).files, stored._stored).encode(sentences[:1])).vectors.shape[1] == 32
    assert len(encoded_lines()) == before + 1


def test_hints_equal_the_formula_for_each_two_words():
    tiny, chance = open_encoder(TINY), np.random.default_rng(1)
    space = Space(chance.normal(size=(2, 32)).astype(np.float32), chance.normal(size=(2, 32, 32)).astype(np.float32))
    sources, targets = [["wij", "xyz", "moeten"], [], ["qq"]], [["abc", "we"], [], ["must", "zz"]]
    wanted = []
    for pair, (source, target) in enumerate(zip(tiny.encode(sources), tiny.encode(targets), strict=True)):
        left, right = (
            (one.vectors - space.means[side]) @ space.maps[side] for side, one in enumerate((source, target))
        )
        powers = np.exp(np.array([[cosines(a[None], b[None])[0] for b in right] for a in left], float) / 0.02)
        owners = [np.repeat(np.arange(len(one.sizes)), one.sizes) for one in (source, target)]
        for i, j in product(range(len(source.sizes)), range(len(target.sizes))):
            subwords = product(np.flatnonzero(owners[0] == i), np.flatnonzero(owners[1] == j))
            score = max(powers[a, b] / (powers[a].sum() * powers[:, b].sum()) ** 0.5 for a, b in subwords)
            wanted += [(pair, i, j, pytest.approx(score, rel=1e-3))] * bool(score >= 0.002)
    assert len(wanted) > 3
    assert np.frombuffer(Similarity(tiny, space, 0.02, 1).hints(sources, targets), HINT).tolist() == wanted


def test_a_pair_of_very_many_subwords_gets_its_hints_by_whole_words():
    words = [f"{'xyz' * 6}{word}" for word in " ".join(SOURCE).split()[:300]]
    ((source, target),) = encoded_pairs(open_encoder(TINY), [words], [words[:9]])
    assert (source.vectors.shape, source.starts.tolist(), len(target.vectors)) == ((300, 32), [*range(300)], 9 * 20)


def test_it_links_words_that_the_corpus_cannot_teach(encoder):
    sources, targets, gold = map(list, zip(*STRANGERS, strict=True))
    errors = [rt.score_links(rt.align_sentences(sources, targets, encoder=name), gold).aer for name in (None, NAME)]
    assert errors[0] > 40 and errors[1] < 10


def test_it_makes_fewer_errors_against_human_links(encoder, shared):
    gold = shared / "gold-links" / "en-et.tsv"
    sources, targets, _ = map(list, zip(*(line.split("\t") for line in gold.read_text().splitlines()), strict=True))
    errors = [rt.score_links(rt.align_sentences(sources, targets, encoder=name), gold).aer for name in (None, NAME)]
    assert errors[1] < 20 < 30 < errors[0]


def test_it_carries_a_tag_that_the_pairs_alone_misplace(encoder):
    sources = [source.replace("Brot", "<b>Brot</b>") for source, _, _ in STRANGERS]
    targets = [target for _, target, _ in STRANGERS]
    lines = [lines_from(rt.project, sources, targets, src="de", tgt="en", encoder=name)[1] for name in (None, NAME)]
    assert lines[0] != lines[1] == "we want to buy <b>bread</b> tomorrow"


def test_a_script_that_it_does_not_know_loses_nothing(encoder, tmp_path):
    sources, links = [line.translate(CHEROKEE) for line in SOURCE], EXAMPLES / "train.links"
    with pytest.warns(rt.ReorderWarning, match="100% of the source text is unknown to the encoder"):
        assert rt.align_sentences(sources, TARGET, encoder=NAME) == rt.align_sentences(sources, TARGET)
    with pytest.warns(rt.ReorderWarning) as warnings:
        for name in (None, NAME):
            rt.learn_preorderer(sources, links, tmp_path / str(bool(name)), epochs=1, encoder=name)
    assert sum("is unknown to the encoder" in str(warning.message) for warning in warnings) == 1
    assert (tmp_path / "True").read_bytes() == (tmp_path / "False").read_bytes()


@pytest.mark.filterwarnings("ignore:no .* set was given")
def test_an_encoder_that_disagrees_with_the_sure_links_gets_no_weight(tmp_path):
    """Each target word is more letters than the tiny encoder reads, and they all begin alike."""
    chance = random.Random(1)
    words = [chance.sample(range(12), 6) for _ in range(300)]
    sources = [" ".join(f"s{'abcdefghijkl'[word]}" for word in line) for line in words]
    targets = [" ".join("q" * 20 + "mnopqrstuvwx"[word] for word in chance.sample(line, 6)) for line in words]
    with pytest.warns(rt.ReorderWarning, match="agrees with only .* so the aligner does not use it"):
        assert rt.align_sentences(sources, targets, encoder=TINY) == rt.align_sentences(sources, targets)
    write(tmp_path / "c.nl", sources), write(tmp_path / "c.en", targets)
    settings = {"src": "nl", "tgt": "en", "work": tmp_path / "work", "goals": "data/train.links", "raw": "no"}
    with pytest.warns(rt.ReorderWarning, match="so the aligner does not use it"):
        rt.run_experiment(corpus=tmp_path / "c", encoder=TINY, **settings)


def test_a_weak_agreement_counts_only_on_a_tiny_corpus():
    assert weight_for(0.52, 5000) == weight_for(0.45, 50) == 0 < weight_for(0.52, 50) < weight_for(0.7, 5000)


def test_a_saved_aligner_finds_its_encoder_and_gives_the_same_links_in_every_way(encoder, aligner):
    model, links = aligner
    assert description_in(model)["encoder"] == encoder.record._asdict()
    assert (encoder.record.name, encoder.record.layer, len(encoder.record.revision)) == (NAME, 6, 40)
    pairs = list(zip(SOURCE, TARGET, strict=True))[:150]
    loaded = pickle.loads(pickle.dumps(rt.Aligner.load(model)))
    assert [as_text(loaded.align(*pair)) for pair in pairs[:20]] == links[:20]
    assert list(map(as_text, loaded.align_batch(pairs))) == links
    rt.Aligner.train(pairs, encoder=NAME, jobs=2).save(again := stream(""))
    assert again.getvalue() == model.read_bytes()
    source, target, _ = STRANGERS[1]
    (line,) = lines_from(rt.align, source=[source], target=[target], model=model, format="json")
    assert (2, 5) in [(link["source"], link["target"]) for link in json.loads(line)["links"]]


def test_learning_on_keeps_the_encoder_and_scores_go_without_it(aligner, tmp_path):
    sources, targets = SOURCE[150:170], [*TARGET[150:169], "children must read many books"]
    lines_from(
        rt.align, source=sources, target=targets, model=aligner[0], save_model=tmp_path / "new", scores=tmp_path / "s"
    )
    old, new = map(description_in, (aligner[0], tmp_path / "new"))
    assert [old[key] for key in ("encoder", "hint_weight")] == [new[key] for key in ("encoder", "hint_weight")]
    *right, wrong = map(float, (tmp_path / "s").read_text().split())
    assert wrong < 0 < min(right)


@pytest.mark.filterwarnings("ignore:reordering does not help")
def test_workers_encode_as_one_process_does(tmp_path):
    pairs = {"source": SOURCE * 3, "target": TARGET * 3, "encoder": TINY}
    assert lines_from(rt.align, **pairs, jobs=1) == lines_from(rt.align, **pairs, jobs=2)
    links = (EXAMPLES / "train.links").read_text().splitlines() * 4
    for jobs in (1, 2):
        rt.learn_preorderer(SOURCE * 4, links, tmp_path / str(jobs), epochs=2, encoder=TINY, jobs=jobs)
    assert (tmp_path / "1").read_bytes() == (tmp_path / "2").read_bytes()


def test_a_network_on_a_gpu_is_used_by_no_forked_worker(monkeypatch):
    network, parent = open_encoder(TINY)._transformer(), os.getpid()
    real = network.run
    monkeypatch.setattr(network, "is_on_cpu", False)
    monkeypatch.setattr(network, "run", lambda batch: real(batch) if os.getpid() == parent else os._exit(1))
    sources, targets = [*SOURCE * 6, "wij xy"], [*TARGET * 6, "we xy"]
    assert len(rt.align_sentences(sources, targets, encoder=TINY, jobs=2)) == len(sources)
    assert len(lines_from(rt.reorder_source, sources, model=DATA / "preorderer-v4.model", jobs=2)) == len(sources)


@pytest.mark.filterwarnings("ignore:.* set .* is also in the")
def test_an_experiment_encodes_each_sentence_once_and_keeps_a_system_that_works_offline(
    encoder, encoded_lines, tmp_path
):
    for part, ending in product(("train", "dev", "test"), ("nl", "en")):
        write(tmp_path / "corpus" / f"{part}.{ending}", raw_lines(f"{part}.{ending}")[:120])
    settings = {"corpus": tmp_path / "corpus/train", "src": "nl", "tgt": "en", "work": tmp_path / "work", "jobs": 1}
    settings |= {"tables": "none", "reorder": "learned", "goals": "compare", "exact_matches": False, "encoder": NAME}
    settings |= {"tune_flags": "--rounds 1", "decoder_flags": "--distortion-limit 0", "pieces": "no"}
    settings |= {"learn_flags": "--epochs 6"}
    result = rt.run_experiment(**settings)
    assert result.kept == "learned"
    read = [(tmp_path / "work/given" / name).read_text() for name in ("train.src", "train.tgt", "dev.src", "test.src")]
    assert len(encoded_lines()) == sum(len(set(text.splitlines())) for text in (*read[:2], read[2] + read[3]))
    ledger = (tmp_path / "work/ledger.json").read_bytes()
    rt.run_experiment(**settings)
    assert (tmp_path / "work/ledger.json").read_bytes() == ledger

    system = (tmp_path / "work/system").rename(tmp_path / "moved")
    assert json.loads((system / "system.json").read_bytes())["needs"]["encoder"]["name"] == NAME
    script = "reordertools translate --model moved corpus/test.nl"
    offline = shell(script, tmp_path, HF_HOME=tmp_path / "empty", HF_HUB_CACHE=tmp_path / "empty", HF_HUB_OFFLINE=1)
    assert (offline.stdout, offline.stderr) == ((tmp_path / "work/ngram/learned/test.1.txt").read_text(), "")
    shutil.rmtree(system)  # it is large


@pytest.mark.parametrize(
    ("translation", "links", "reason"), [(CHEROKEE, [], "100% of the source"), ({}, ["links"], "learns no links")]
)
def test_an_experiment_says_when_it_has_no_use_for_the_encoder(tmp_path, translation, links, reason):
    corpus = copy_sample(tmp_path, endings=["nl", "en", *links])
    (tmp_path / "train.nl").write_text((tmp_path / "train.nl").read_text().translate(translation))
    settings = {"src": "nl", "tgt": "en", "work": tmp_path / "work", "reorder": "none", "goals": "data/train.links"}
    with pytest.warns(rt.ReorderWarning, match=f"{reason}.* runs without the encoder") as warnings:
        rt.run_experiment(corpus=corpus, encoder=TINY, **settings)
    assert all(len(str(warning.message).split()) > 5 for warning in warnings), "a step's result is no warning"
    assert not (tmp_path / "work/encoder").exists()


def test_stored_models_still_work_with_the_encoder_beside_them():
    preorderer = rt.Preorderer.load(DATA / "preorderer-v4.model")
    orders = numbers(lines_from(rt.reorder_source, [*TEST, ""], model=DATA / "preorderer-v4.model", format="order"))
    assert orders == [preorderer.order(line) for line in [*TEST, ""]]
    assert rt.score_order(EXAMPLES / "test.links", [" ".join(map(str, order)) for order in orders[:-1]]).tau > 99
    pair = "wij moeten dit probleem aanpakken .", "we must tackle this problem ."
    assert as_text(rt.Aligner.load(DATA / "aligner-v3.model").align(*pair)) == "0-0 1-1 4-2 2-3 3-4 5-5"


@pytest.mark.parametrize(("load", "name"), [(rt.Aligner.load, "aligner-v3"), (rt.Preorderer.load, "preorderer-v4")])
def test_a_model_says_where_its_lost_encoder_belongs(tmp_path, load, name, monkeypatch):
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path))
    with pytest.raises(rt.InputError, match=f"no longer in /FOLDER/encoder; put a copy .* into {tmp_path}/encoder"):
        load(shutil.copy(DATA / f"{name}.model", tmp_path))


def test_a_model_refuses_an_encoder_that_has_changed(tmp_path):
    folder = shutil.copytree(TINY, tmp_path / "mine")
    rt.align_sentences(SOURCE[:100], TARGET[:100], encoder=folder, save_model=tmp_path / "model")
    rt.Aligner.load(tmp_path / "model")
    weights = (folder / "model.safetensors").read_bytes()
    (folder / "model.safetensors").write_bytes(weights[:-2] + b"\1\1")
    with pytest.raises(rt.InputError, match="is not the one that it learned with"):
        rt.Aligner.load(tmp_path / "model")


def with_fields(**fields):
    return lambda data: json.dumps(json.loads(data) | fields).encode()


@pytest.mark.parametrize(
    ("name", "change", "cause"),
    [
        ("model.safetensors", None, "has no model.safetensors"),
        ("model.safetensors", lambda data: data[:-9], "weights are damaged"),
        ("model.safetensors", lambda data: data[:-30000] + b"\xff" * 30000, "gives numbers that are not finite"),
        ("tokenizer.json", lambda data: data[:99], "not the tokeniser"),
        ("config.json", lambda data: b"[]", "does not describe an encoder"),
        ("config.json", with_fields(model_type="gpt2"), "must be one of bert"),
        ("config.json", with_fields(vocab_size=9), "more subwords than"),
        ("config.json", with_fields(num_hidden_layers=8), "has no weights for encoder.layer.2"),
        ("config.json", with_fields(intermediate_size=8), "cannot load the encoder"),
        ("config.json", with_fields(num_attention_heads="two"), "cannot load the encoder: .*num_attention_heads"),
        ("config.json", with_fields(num_attention_heads=0), "cannot load the encoder: .*check its config.json"),
        ("config.json", with_fields(transformers_weights="x.bin"), "names 'x.bin'; .* never a pickle"),
        ("config.json", with_fields(transformers_weights="x.safetensors"), "names 'x.safetensors'"),
        ("config.json", with_fields(configuration_files=["config.4.0.0.json"]), "other configuration files"),
        ("config.json", with_fields(position_embedding_type="relative_key"), "'relative_key', which .* would ignore"),
        ("config.json", with_fields(quantization_config={"quant_method": "bitsandbytes"}), "is quantised"),
        ("config.json", with_fields(is_decoder=True), "is a decoder"),
    ],
)
def test_a_broken_folder_is_refused_with_its_cause(tmp_path, name, change, cause):
    file = shutil.copytree(TINY, tmp_path / "mine") / name
    if change:
        file.write_bytes(change(file.read_bytes()))
    else:
        file.rename(file.with_name("pytorch_model.bin"))
    with pytest.raises(rt.InputError, match=cause):
        rt.align_sentences(SOURCE[:9], TARGET[:9], encoder=file.parent)


@pytest.mark.parametrize(
    ("name", "content", "cause"),
    [
        ("model.safetensors.index.json", {"weight_map": {"a": "model.safetensors", "b": "x.bin"}}, "names 'x.bin'"),
        ("model.safetensors.index.json", {"weight_map": {"a": "../model.safetensors"}}, "not among the folder's"),
        ("model.safetensors.index.json", [], "no index of weights"),
        ("adapter_config.json", {}, "an adapter is not supported"),
    ],
)
def test_no_weights_come_from_outside_the_checksum(tmp_path, name, content, cause):
    folder = shutil.copytree(TINY, tmp_path / "mine")
    (folder / name).write_text(json.dumps(content))
    with pytest.raises(rt.InputError, match=f"{name}: .*{cause}"):
        open_encoder(folder)


def test_a_gated_repository_is_named_as_that(tmp_path):
    class Gate(BaseHTTPRequestHandler):
        def do_GET(self):
            self.send_response(401)
            self.send_header("X-Error-Code", "GatedRepo")
            self.end_headers()

    with HTTPServer(("127.0.0.1", 0), Gate) as hub:
        threading.Thread(target=hub.serve_forever).start()
        try:
            result = shell(
                "reorder-align --encoder some/model < /dev/null", tmp_path, HF_HOME=tmp_path, NO_PROXY="127.0.0.1",
                HF_ENDPOINT=f"http://127.0.0.1:{hub.server_port}",
            )  # fmt: skip
        finally:
            hub.shutdown()
    assert "the encoder some/model is gated: accept its terms" in result.stderr


@pytest.mark.filterwarnings("ignore:reordering does not help")
def test_a_model_stores_no_whole_path_and_still_finds_its_encoder(tmp_path, monkeypatch):
    folder = shutil.copytree(TINY, tmp_path / "project" / "encoders" / "mine")
    (models := tmp_path / "project" / "models").mkdir()
    examples = {"source": SOURCE[:60], "links": (EXAMPLES / "train.links").read_text().splitlines()[:60], "epochs": 1}
    rt.learn_preorderer(**examples, output=models / "whole", encoder=folder)
    monkeypatch.chdir(tmp_path / "project")
    rt.learn_preorderer(**examples, output=models / "relative", encoder="encoders/mine")
    names = [description_in(models / name)["encoder"]["name"] for name in ("whole", "relative")]
    assert names == ["mine", "encoders/mine"]
    monkeypatch.chdir(tmp_path)
    expected = rt.Preorderer.load(models / "whole").order(TEST[0])
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "another user"))
    with pytest.raises(rt.InputError, match="no longer in mine; put a copy"):
        rt.Preorderer.load(models / "whole")
    assert rt.Preorderer.load(models / "relative").order(TEST[0]) == expected


def test_a_folders_own_code_is_never_run(tmp_path):
    folder = shutil.copytree(TINY, tmp_path / "mine")
    (folder / "own.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    own = with_fields(auto_map={"AutoModel": "own.Model", "AutoConfig": "own.Config"})
    (folder / "config.json").write_bytes(own((folder / "config.json").read_bytes()))
    assert next(open_encoder(folder).encode([["wij"]])).vectors.shape == (1, 32)
    assert not (tmp_path / "ran").exists()


def test_a_failed_download_is_one_message_before_any_work(tmp_path, monkeypatch):
    for name, value in {"HF_HUB_CACHE": tmp_path / "empty", "HF_HUB_OFFLINE": 1}.items():
        monkeypatch.setenv(name, str(value))
    message = refusal("learn", "--links", EXAMPLES / "train.links", "--encoder", NAME, "-o", tmp_path / "model")
    assert message.startswith(f"cannot download the encoder {NAME}")
    result = run("experiment", "--encoder", NAME, "--work", tmp_path / "work", status=1)
    assert "cannot download" in result.err.splitlines()[-1]
    assert not (tmp_path / "model").exists() and not (tmp_path / "work/given").exists()


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "transformers", None)
    for use in (lambda: rt.Aligner.train([], encoder=NAME), lambda: rt.Preorderer.load(DATA / "preorderer-v4.model")):
        with pytest.raises(rt.ReorderError, match=r"needs transformers, .*reordertools\[encoder\]"):
            use()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"encoder": "./nowhere"}, "no such folder"),
        ({"encoder": TINY, "aligner": "eflomal"}, "for the built-in aligner"),
        ({"encoder": TINY, "model": DATA / "aligner-v1.model"}, "give --save-model too"),
    ],
)
def test_options_that_make_no_sense_are_refused(options, cause):
    with pytest.raises(rt.OptionError, match=cause):
        rt.align(source=["a"], target=["b"], **options)


def test_without_an_encoder_nothing_of_it_is_imported():
    script = f"""import io, sys, reordertools as rt
rt.align_sentences(["a"], ["b"]), rt.run_experiment, rt.project, rt.learn_preorderer
rt.Translator({str(DATA / "system-v1")!r}).translate(["Wij gaan."])
its_own = "reordertools.alignment.encoder.", "torch", "transformers", "huggingface_hub", "tokenizers", "safetensors"
print(*(name for name in sys.modules if name.startswith(its_own)))"""
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "\n"
