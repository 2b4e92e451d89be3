"""Against what Moses's programs wrote for the synthetic files in tests/data/moses. These need no Moses."""

import gzip
import re

import pytest
from by_moses import CONFIG_MODELS, LM_ORDERS, SCORINGS, SYMAL_FLAGS, TABLES, phrase_files, stored_name
from support import DATA, arpa_entries, lines_from, run, stream

import reordertools as rt
from reordertools.reorder.tables.orientation.models import Model, table_path
from reordertools.translation.moses.config import reordering_option, with_table_names

STORED = DATA / "moses"
pytestmark = [pytest.mark.kernels, pytest.mark.filterwarnings("ignore::reordertools.ReorderWarning")]


@pytest.mark.parametrize(("name", "smoothing", "weighted"), TABLES)
def test_tables_have_mosess_bytes(name, smoothing, weighted):
    corpus = rt.AlignedCorpus(**{part: STORED / f"corpus.{part}" for part in ("source", "target", "links")})
    weights, ours = STORED / "corpus.weights" if weighted else None, stream("")
    rt.build_table(corpus, ours, model=name, smoothing=smoothing, instance_weights=weights)
    assert ours.getvalue() == gzip.decompress((STORED / stored_name(name, smoothing, weighted)).read_bytes())


@pytest.mark.parametrize("name", SCORINGS)
def test_phrase_tables_and_lexicons_have_mosess_bytes(name, tmp_path):
    stored, (options, weighted) = STORED / "phrases", SCORINGS[name]
    corpus = [f"--{part}={stored}/corpus.{part}" for part in ("source", "target", "links")]
    weights = [f"--instance-weights={stored}/corpus.weights"] * weighted
    run("phrases", *corpus, *weights, *options.split(), "--max-phrase-length", 4, "-o", tmp_path, "--lexicon", tmp_path)
    lexicons = [(stored / f"{'weighted.' * weighted}lex.{way}").read_bytes() for way in ("f2e", "e2f")]
    assert phrase_files(tmp_path) == (gzip.decompress((stored / f"{name}.phrase-table.gz").read_bytes()), *lexicons)


@pytest.mark.parametrize("heuristic", SYMAL_FLAGS)
def test_links_have_symals_bytes(heuristic):
    ours = stream("")
    rt.align(ours, giza=(STORED / "forward.A3.final", STORED / "reverse.A3.final"), heuristic=heuristic)
    assert ours.getvalue() == (STORED / "symal" / heuristic).read_bytes()


@pytest.mark.parametrize("order", LM_ORDERS)
def test_language_models_have_lmplzs_ngrams_and_scores(order):
    theirs = gzip.decompress((STORED / "lmplz" / f"{order}gram.arpa.gz").read_bytes()).decode().splitlines()
    ours = lines_from(rt.estimate_lm, STORED / "text", order=order)
    assert arpa_entries(ours) == pytest.approx(arpa_entries(theirs), abs=1e-6)


def test_moses_ini_names_each_table_as_we_do():
    config = (STORED / "moses.ini").read_text()
    models = [Model.parse(name) for name in CONFIG_MODELS]
    assert re.findall(r"(?m)^LexicalReordering .* num-features=(\d+) type=(\S+)", config) == [
        (str(model.scores), f"{model.name}-allff") for model in models
    ]
    paths = [table_path("/work-dir/model/reordering-table", name) for name in CONFIG_MODELS]
    assert re.findall(r"(?m)^LexicalReordering .* path=(\S+)", config) == paths


def test_graph_tables_take_the_lines_of_mosess_own():
    config = (STORED / "moses.ini").read_text()
    names = ["graph-msd-bidirectional-fe", "graphhier-mslr-fe", "phrase-monotonicity-forward-f"]
    assert reordering_option(names).split(",") == [Model.parse(name).name for name in CONFIG_MODELS]
    ours = with_table_names(config, names)
    assert ours == config.replace("table.wbe-", "table.graph-").replace("table.hier-", "table.graphhier-")
    assert ours != config
    own = "[feature]\nLexicalReordering name=Own path=own.wbe-msd-bidirectional-fe.gz\n"
    assert with_table_names(own + config, names) == own + ours
    added = config.replace("PhrasePenalty\n", "PhrasePenalty\nLexicalReordering name=Own path=own.gz\n")
    assert with_table_names(added, names).replace("LexicalReordering name=Own path=own.gz\n", "") == ours
    assert with_table_names(added, []) == added != config
