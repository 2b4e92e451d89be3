import atexit
import gc
import os
from importlib.util import find_spec
from pathlib import Path
from uuid import uuid4

import pytest
from hypothesis import HealthCheck, settings
from support import EXAMPLES, ROOT

import reordertools as rt

# Idle BLAS threads spin, and each full collection walks all of PyTorch.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
gc.set_threshold(100_000)
atexit.register(gc.freeze)

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")
# Each test has a cache of its own, but an encoder is downloaded only once.
os.environ.setdefault("HF_HOME", str(Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "huggingface"))


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A file's tests run in one process, and so do all that need PyTorch.

    PyTorch makes each later fork slow, so only the manual's tests follow them, which start programs of their own.
    """
    turns = {}
    for item in items:
        needs_pytorch = "stanza_models" in item.fixturenames or item.get_closest_marker("pytorch")
        item.add_marker(pytest.mark.xdist_group("pytorch" if needs_pytorch else item.path.stem))
        turns[item] = 2 if item.path.parent.name == "project" else 1 if needs_pytorch else 0
    items.sort(key=turns.get)
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def _own_data(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_DATA_HOME", str(tmp_path_factory.mktemp("data")))
        yield


@pytest.fixture(autouse=True)
def _own_cache(tmp_path_factory, monkeypatch):
    """Few tests use it, so the folder is named but not made."""
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.getbasetemp() / f"cache-{uuid4()}"))


@pytest.fixture(scope="session")
def shared():
    folder = ROOT.parent / "shared"
    if not (folder / "corpora").is_dir():
        pytest.skip("the real corpora and Moses's output are not in ../shared")
    return folder


@pytest.fixture(scope="session")
def moses():
    if not os.environ.get("MOSES"):
        pytest.skip("set MOSES to the top folder of a compiled Moses")
    return Path(os.environ["MOSES"]).resolve()


@pytest.fixture(scope="session")
def sample():
    return rt.AlignedCorpus(source=EXAMPLES / "train.nl", target=EXAMPLES / "train.en", links=EXAMPLES / "train.links")


@pytest.fixture(scope="session")
def stanza_models(tmp_path_factory):
    """(language, folder): the German models in ../shared, or else a tiny Dutch one trained on the sample."""
    if not find_spec("stanza"):  # importing it would slow every later fork
        pytest.skip("the parse extra is not installed")
    folder = ROOT.parent / "shared" / "stanza"
    if folder.is_dir():
        return "de", folder
    from tiny_stanza import train_tiny_models

    return "nl", train_tiny_models(tmp_path_factory.mktemp("stanza"))
