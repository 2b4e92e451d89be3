"""The manual's examples run and print what it says, and its generated parts are current."""

import inspect
import re
import subprocess
import sys

import pytest
from support import BIN, ROOT, shell

import reordertools as rt
from reordertools import defaults
from reordertools.cli import SUBCOMMANDS_ONLY, TOOLS, command_of


@pytest.fixture
def checkout(tmp_path):
    (tmp_path / "examples").symlink_to(ROOT / "examples")
    return tmp_path


@pytest.mark.parametrize("page", ["README.md", "docs/guide.md", "docs/formats.md"])
def test_console_examples_print_what_the_page_shows(page, checkout):
    blocks = re.findall(r"(?s)```console\n(.*?)```", (ROOT / page).read_text())
    assert blocks
    for example in (example for block in blocks for example in re.split(r"(?m)^\$ ", block)[1:]):
        script, shown = re.fullmatch(r"(?s)(.*?[^|\\])\n(.*)", example).groups()
        result = shell(f"exec 2>&1; {script}", checkout)
        assert result.returncode == 0, result.stdout
        assert re.fullmatch(re.escape(shown).replace(r"\.\.\.", ".*"), result.stdout, re.DOTALL), (
            script,
            result.stdout,
        )


@pytest.mark.parametrize("page", ["README.md", "docs/api.md"])
def test_the_library_example_runs(page, checkout):
    code, shown = re.search(r"(?s)```python\n(.*?)```\s*```text\n(.*?)```", (ROOT / page).read_text()).groups()
    assert subprocess.run([sys.executable, "-c", code], cwd=checkout, capture_output=True, text=True).stdout == shown


@pytest.mark.parametrize("tool", TOOLS)
def test_help_has_an_example_that_runs_and_loads_nothing_heavy(tool, checkout, request):
    example = command_of(tool).epilog.split("Example:\n")[1]
    if tool == "parse":
        language, folder = request.getfixturevalue("stanza_models")
        example = example.replace("--lang nl", f"--lang {language} --stanza-dir {folder}")
    result = shell(example, checkout)
    assert result.returncode == 0, result.stderr
    assert result.stdout or result.stderr
    helped = shell(f"reordertools {tool} --help", checkout, PYTHONPROFILEIMPORTTIME=1)
    assert "Example:" in helped.stdout
    assert not re.search(r"\| +(numpy|torch|stanza|sacrebleu|scipy|kenlm|distributed)\n", helped.stderr)


@pytest.mark.parametrize("tool", [tool for tool in TOOLS if tool not in SUBCOMMANDS_ONLY])
def test_each_tool_has_a_script_and_a_launcher(tool):
    programs = [BIN / f"reorder-{tool}"] + [ROOT / "bin" / f"reorder-{tool}"] * (ROOT / ".venv").exists()
    for program in programs:
        assert subprocess.check_output([program, "--version"], text=True) == f"reordertools {rt.__version__}\n"


def test_shell_completion_offers_options():
    request = {
        "_REORDER_TABLE_COMPLETE": "bash_complete",
        "COMP_WORDS": "reorder-table --smo",
        "COMP_CWORD": 1,
    }
    assert shell("reorder-table", ROOT, **request).stdout == "plain,--smoothing\n"


def test_generated_pages_are_current():
    result = subprocess.run([sys.executable, ROOT / "docs" / "generate.py", "--check"], capture_output=True, text=True)
    assert result.returncode == 0, result.stderr


def test_the_public_api_is_documented_and_the_citation_has_the_version():
    assert all(inspect.getdoc(getattr(rt, name)) for name in rt.__all__)
    assert f"\nversion: {rt.__version__}\n" in (ROOT / "CITATION.cff").read_text()


def test_the_docstrings_quote_the_current_defaults():
    for name, value in defaults.SEARCH.items():
        assert re.search(rf"`{name}` \({value}\b", rt.SearchSettings.__doc__)


@pytest.mark.parametrize("page", [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))], ids=lambda page: page.name)
def test_links_lead_to_files(page):
    targets = re.findall(r"\]\(([^)#:]+)[)#]", page.read_text())
    assert [target for target in targets if not (page.parent / target).exists()] == []
