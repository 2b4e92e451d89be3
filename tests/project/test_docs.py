"""The manual's examples run and print what it says, and its generated parts are current."""

import ast
import inspect
import re
import shutil
import subprocess
import sys

import pytest
from support import BIN, ROOT, shell

import reordertools as rt
from reordertools.base import options
from reordertools.cli import SUBCOMMANDS_ONLY, TOOLS, command_of
from reordertools.experiment import options as experiment_options

GUIDES = [ROOT / "README.md", *sorted(ROOT.glob("docs/guides/*.md"))]
PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *sorted(ROOT.glob("docs/**/*.md"))]
# The environment that runs the tests is installed already, and they must not start themselves again.
MAKE = 'make() { command make -o .venv/installed $([ "$1" != test ] || echo --dry-run) "$@"; }'


def name_of(page):
    return str(page.relative_to(ROOT))


@pytest.fixture
def checkout(tmp_path):
    for name in ("examples", "Makefile", "moses_integration", "setup.cfg", "setup.py"):
        (tmp_path / name).symlink_to(ROOT / name)
    (tmp_path / ".venv").symlink_to(sys.prefix)
    return tmp_path


def examples_in(page):
    """Each command, with the output that the page shows."""
    blocks = re.findall(r"(?s)```console\n(.*?)```", page.read_text())
    examples = (example for block in blocks for example in re.split(r"(?m)^\$ ", block)[1:])
    return [re.fullmatch(r"(?s)(.*?[^|\\])\n(.*)", example).groups() for example in examples]


def output_of(script, folder, **variables):
    result = shell(f"exec 2>&1; {MAKE}; {script}", folder, **variables)
    assert result.returncode == 0, (script, result.stdout)
    return result.stdout


def assert_prints(script, shown, folder, **variables):
    output = output_of(script, folder, **variables)
    assert re.fullmatch(re.escape(shown).replace(r"\.\.\.", ".*"), output, re.DOTALL), (script, output)


@pytest.mark.parametrize("page", [page for page in PAGES if examples_in(page)], ids=name_of)
def test_console_examples_print_what_the_page_shows(page, checkout):
    for script, shown in examples_in(page):
        if script == "make test":
            assert "-m pytest" in output_of(script, checkout)
        elif script != "make" and "$MOSES" not in script:  # test_recipe.py checks the table of a plain make
            assert_prints(script, shown, checkout)


@pytest.mark.parametrize("page", [page for page in GUIDES if "$MOSES" in page.read_text()], ids=name_of)
def test_console_examples_with_moses(page, checkout, moses):
    for script, shown in examples_in(page):
        if "$MOSES" in script or script.startswith("reorder-lm"):
            assert_prints(script, shown, checkout, MOSES=moses)


@pytest.mark.parametrize("page", GUIDES, ids=name_of)
def test_the_readme_and_the_guides_have_no_commands_that_go_untested(page):
    assert set(re.findall(r"(?s)```(\w*)\n.*?```", page.read_text())) <= {"console", "text"}
    assert examples_in(page)


def test_the_library_examples_run(checkout):
    examples = re.findall(r"(?s)```python\n(.*?)```\s*```text\n(.*?)```", (ROOT / "docs" / "api.md").read_text())
    assert len(examples) == 2
    for code, shown in examples:
        result = subprocess.run([sys.executable, "-c", code], cwd=checkout, capture_output=True, text=True)
        assert (result.stdout, result.stderr) == (shown, "")


def test_the_sample_is_what_its_generator_writes(tmp_path):
    for script in ROOT.glob("examples/*.py"):
        shutil.copy(script, tmp_path)
    subprocess.run([sys.executable, "-B", tmp_path / "generate.py"], check=True)
    assert len(list(tmp_path.glob("*.links"))) == 3
    for path in tmp_path.iterdir():
        assert path.read_bytes() == (ROOT / "examples" / path.name).read_bytes(), path.name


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
    for name, value in options.SEARCH_DEFAULTS.items():
        assert re.search(rf"`{name}` \({value}\b", rt.SearchSettings.__doc__)


def anchors_in(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text())
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("page", PAGES, ids=name_of)
def test_links_lead_to_files_and_headings(page):
    for name, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists()
        assert not anchor or anchor in anchors_in(target), (name, anchor)


def test_each_package_says_where_to_start_and_names_only_files_that_exist():
    for path in ROOT.glob("reordertools/**/__init__.py"):
        named = re.findall(r"`([\w/]+\.(?:pyx?|pyi|pxd))`", ast.get_docstring(ast.parse(path.read_text())))
        assert named, path
        assert [name for name in named if not (path.parent / name).exists()] == []


@pytest.mark.parametrize("option", experiment_options.OPTIONS, ids=lambda option: option.name)
def test_an_experiments_option_reaches_the_command_and_the_function(option):
    assert option.flag in [flag for parameter in command_of("experiment").params for flag in parameter.opts]
    assert option.name in inspect.signature(rt.run_experiment).parameters


def test_make_help_and_the_manual_list_the_experiments_options(checkout):
    settings = [option for option in experiment_options.OPTIONS if option.name not in ("goals", "parallel")]
    for listing in (output_of("make help", checkout), (ROOT / "docs" / "experiment.md").read_text()):
        assert [one.name for one in settings if " ".join(one.help.replace("\b", "").split()) not in listing] == []
