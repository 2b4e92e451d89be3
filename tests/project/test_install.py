"""The Makefile's install and clean, with real pip, on a synthetic package that runs make while it builds."""

import json
import os
import re
import runpy
import shutil
import subprocess
import sys
from importlib.metadata import packages_distributions

import pytest
from setuptools import Distribution
from support import ROOT, shell

BACKEND = """
import json, os, subprocess, zipfile

def build_wheel(folder, *_, **__):
    with open("environment.json", "w") as file:
        json.dump(dict(os.environ), file)
    subprocess.run(["make", "demo.o"], check=True)  # by a built-in rule, as eflomal's build does
    with zipfile.ZipFile(f"{folder}/demo-1-py3-none-any.whl", "w") as wheel:
        wheel.writestr("demo-1.dist-info/METADATA", "Metadata-Version: 2.1\\nName: demo\\nVersion: 1\\n")
        wheel.writestr("demo-1.dist-info/WHEEL", "Wheel-Version: 1.0\\nRoot-Is-Purelib: true\\nTag: py3-none-any\\n")
        wheel.writestr("demo-1.dist-info/RECORD", "")
    return "demo-1-py3-none-any.whl"
"""


@pytest.fixture(scope="module")
def venv(tmp_path_factory):
    folder = tmp_path_factory.mktemp("venv")
    subprocess.run([sys.executable, "-m", "venv", folder], check=True)
    return folder


@pytest.fixture
def checkout(tmp_path):
    (tmp_path / "reordertools/base").mkdir(parents=True)
    for name in ("Makefile", "reordertools/base/options.py"):
        shutil.copy(ROOT / name, tmp_path / name)
    for name in ("moses_integration", "scripts"):
        shutil.copytree(ROOT / name, tmp_path / name)
    (package := tmp_path / "demo").mkdir()
    (package / "pyproject.toml").write_text(
        '[build-system]\nrequires = []\nbuild-backend = "backend"\nbackend-path = ["."]\n'
    )
    (package / "backend.py").write_text(BACKEND)
    (package / "demo.c").write_text("int demo;\n")
    extras = f"[options.extras_require]\ndemo = demo @ {package.as_uri()}\nabsent = no-such-package\n"
    (tmp_path / "setup.cfg").write_text(extras)
    return tmp_path


def install(checkout, venv, settings, **variables):
    for stamp in venv.glob("installed-*"):
        stamp.unlink()
    offline = {"PIP_NO_INDEX": 1, "PIP_NO_CACHE_DIR": 1, "PIP_FORCE_REINSTALL": 1}
    return shell(f"make -o {venv}/installed install VENV={venv} {settings}", checkout, **offline, **variables)


def test_no_variable_of_ours_reaches_a_packages_build(checkout, venv):
    table = (ROOT / "docs" / "experiment.md").read_text().split("| setting |")[1]
    settings = re.findall(r"`(\w+)`", " ".join(re.findall(r"(?m)^\| (`.*?) \|", table)))
    assert {"SRC", "DECODER_FLAGS"} <= set(settings)
    given = " ".join(f"{name}={'' if name in ('MOSES', 'GIZA') else 1}" for name in settings)
    result = install(checkout, venv, f"-j2 EXTRAS=demo {given} CFLAGS=-O1", OPTIONS="set by the user, then by us")
    assert result.returncode == 0, result.stderr
    seen = json.loads((checkout / "demo" / "environment.json").read_text())
    assert not seen.keys() & {*settings, "VENV", "EXTRAS", "OPTIONS", "MAKEFLAGS", "MFLAGS", "MAKELEVEL"}
    assert seen["CFLAGS"] == "-O1"


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ("EXTRAS=demo CC=false", "Could not install demo: it is compiled from source. Install a C and C++ compiler"),
        ("EXTRAS=absent", "Could not install no-such-package: pip found no release"),
        ("EXTRAS=mistyped", "There is no extra named 'mistyped'; choose from demo, absent."),
    ],
)
def test_a_failed_install_names_the_package_and_the_cure(settings, message, checkout, venv):
    result = install(checkout, venv, settings)
    assert result.returncode
    assert message in result.stderr
    assert not [path for path in venv.glob("installed-*") if path.suffix != ".log"]


def test_a_python_that_cannot_make_a_venv(checkout):
    assert "apt install python3-venv" in shell("make .venv/bin/python VENV=.venv PYTHON=false", checkout).stderr


def test_clean_keeps_experiments(checkout):
    for name in ("build", "work/sample"):
        (checkout / name).mkdir(parents=True)
    assert shell("make clean", checkout).returncode == 0
    assert not (checkout / "build").exists()
    assert (checkout / "work" / "sample").exists()


def test_the_kernels_compile_on_all_cores_without_an_option_that_an_editable_install_would_lose():
    command = runpy.run_path(str(ROOT / "setup.py"))["BuildKernels"](Distribution())
    command.ensure_finalized()
    assert command.parallel == os.cpu_count()


def test_an_install_on_windows_says_to_use_wsl():
    as_on_windows = "import runpy, sys; sys.platform = 'win32'; runpy.run_path('setup.py', run_name='__main__')"
    result = subprocess.run([sys.executable, "-c", as_on_windows], cwd=ROOT, capture_output=True, text=True)
    assert result.returncode == 1
    assert result.stderr == "reordertools needs Unix. On Windows, run `wsl --install`, and install it inside WSL.\n"


def test_every_package_that_we_import_is_declared():
    declared = {canonical(name) for name in re.findall(r"(?m)^(?:\w+ =)? +([\w.-]+)", (ROOT / "setup.cfg").read_text())}
    declared |= {"distributed", "torch"}  # these come with dask[distributed] and stanza
    sources = (path.read_text() for ending in ("py", "pyx") for path in (ROOT / "reordertools").rglob(f"*.{ending}"))
    modules = {
        name
        for text in sources
        for name in re.findall(r"(?m)^ *(?:import|from(?= \S+ import )) (\w+)(?=[.\n]| as | import)", text)
    }
    owners = packages_distributions()
    foreign = modules - sys.stdlib_module_names - {"reordertools"}
    assert {"numpy", "language_data"} <= foreign
    assert not {name for name in foreign & owners.keys() if declared.isdisjoint(map(canonical, owners[name]))}


def canonical(package):
    return re.sub(r"[-_.]", "-", package).lower()
