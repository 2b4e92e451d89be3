"""Options that several tools share."""

from collections import Counter
from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from reordertools import __version__, defaults
from reordertools.cli.suggestions import Choice

Decorator = Callable[[Callable[..., None]], Callable[..., None]]


class WrittenPath(click.Path):
    """A file that a tool writes. An experiment tells by this which of the flags that it passes on could destroy one."""


FILE = click.Path(allow_dash=True, readable=False)  # the readers say what is wrong with a file
OUTPUT = WrittenPath(allow_dash=True, readable=False)
FOLDER = click.Path(file_okay=False)
OUTPUT_FOLDER = WrittenPath(file_okay=False)
NAME = click.Path(readable=False)  # of an input that need not be a file, such as a prefix
_SETTINGS = {"help_option_names": ["-h", "--help"], "show_default": True, "max_content_width": 100}


class Command(click.Command):
    """Refuses a repeated option that names an input. Click would keep its last value and ignore the others."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        given = Counter(self.make_parser(ctx).parse_args(list(args))[2])
        for option, count in given.items():
            is_input = isinstance(option.type, click.Path) and not isinstance(option.type, WrittenPath)
            if count > 1 and is_input and not option.multiple and not ctx.resilient_parsing:
                ctx.fail(f"{option.opts[-1]} is given {count} times, but only one can be used; give it once.")
        return super().parse_args(ctx, args)


def tool(name: str, example: str, cls: type[click.Command] = Command) -> Callable[..., Any]:
    """A command with an example that runs in a checkout, and `--version`."""

    def decorate(function: Callable[..., None]) -> click.Command:
        epilog = "\b\nExample:\n" + "\n".join(f"  {line}" for line in example.splitlines())
        versioned = click.version_option(__version__, message="reordertools %(version)s")(function)
        return click.command(name, cls=cls, epilog=epilog, context_settings=_SETTINGS)(versioned)

    return decorate


def together(*options: Decorator) -> Decorator:
    def decorate(function: Callable[..., None]) -> Callable[..., None]:
        for option in reversed(options):
            function = option(function)
        return function

    return decorate


input_file = click.argument("input", type=FILE, default="-", metavar="[FILE]")
output = click.option(
    "-o", "--output", type=OUTPUT, default="-", show_default="standard output",
    help="Write here, whole or not at all; .gz, .bz2, .xz and .zst are compressed.",
)  # fmt: skip
jobs = click.option(
    "-j", "--jobs", type=click.IntRange(1), metavar="N", show_default="all cores", help="Worker processes."
)
raw = click.option(
    "--raw", type=Choice(defaults.RAW_CHOICES), default=defaults.RAW,
    help="Whether to tokenise the text; auto does if it looks raw.",
)  # fmt: skip
line_buffered = click.option(
    "--line-buffered",
    is_flag=True,
    help="Answer each sentence at once, so that a program can keep this open as a pipe.",
)
seed = click.option(
    "--seed", type=click.IntRange(0), default=defaults.SEED, metavar="N", help="The same seed gives the same result."
)
encoding = click.option(
    "--encoding", default=defaults.ENCODING, metavar="NAME", help="The input's encoding. Output is always UTF-8."
)
corpus_encoding = click.option(
    "--encoding", metavar="NAME", show_default="UTF-8, or what a file declares",
    help="The input's encoding. Lines of output are always UTF-8.",
)  # fmt: skip
factor = click.option(
    "--factor", type=click.IntRange(0, defaults.MAX_FACTOR), metavar="N",
    help="Look at this factor of word|POS tokens, counted from 0. Tokens stay whole.",
)  # fmt: skip
encoder = click.option(
    "--encoder", type=NAME, metavar="NAME_OR_FOLDER",
    # After \b a line is not wrapped, so the name can be copied.
    help=f"Use what a pretrained encoder knows; this needs the encoder extra. We recommend:\n\n\b\n{defaults.ENCODER}",
)  # fmt: skip
references = click.option(
    "--reference", "references", type=FILE, multiple=True, required=True, metavar="FILE",
    help="A reference translation; repeat it for several.",
)  # fmt: skip
tuple_method = click.option(
    "--method", type=Choice(defaults.TUPLE_METHODS), default=defaults.TUPLE_METHOD,
    help="Put source words in target order, or keep both sides in order.",
)  # fmt: skip
gold = together(
    click.option(
        "--gold",
        type=FILE,
        metavar="FILE",
        help="What people made: sure (1-2) or possible (1p2, 1?2) links, or for a score, spans.",
    ),
    click.option("--gold-from-one", is_flag=True, help="The gold links count words from 1, not from 0."),
)
as_json = click.option("--json", "as_json", is_flag=True, help="Write JSON instead of a table.")
scheduler = click.option("--scheduler", metavar="ADDRESS", help="Run on this dask.distributed scheduler's workers.")
memory = click.option("--memory", default=defaults.MEMORY, metavar="SIZE", help="Memory for all processes together.")
spilling = together(
    memory,
    click.option("--temp-dir", type=OUTPUT_FOLDER, show_default="$TMPDIR", help="Where temporary files go."),
)
max_phrase_length = click.option(
    "--max-phrase-length",
    type=click.IntRange(1, defaults.MAX_PHRASE_LENGTH),
    default=defaults.PHRASE_LENGTH,
    metavar="WORDS",
    help="On each side.",
)
instance_weights = click.option(
    "--instance-weights", type=FILE, metavar="FILE", help="One weight for each sentence pair."
)
source_model = together(
    click.option(
        "--model", type=click.Path(readable=False), default=defaults.SOURCE_MODEL,
        metavar="|".join([*defaults.SOURCE_MODELS, "FILE"]),
        help="How to reorder; FILE is a model from reorder-learn.",
    ),
    click.option(
        "-R", "--threshold", type=click.FloatRange(0, 1), default=defaults.THRESHOLD, metavar="R",
        help="The limited model changes a node only if that takes this share off its SHD².",
    ),
    click.option(
        "--punctuation", type=Choice(defaults.PUNCTUATION_RULES), default=defaults.PUNCTUATION,
        help="Whether nothing may cross punctuation, or it moves like any word.",
    ),
    click.option(
        "--heads", type=Choice(defaults.HEAD_RULES), default=defaults.HEADS,
        help="Use the tree as given, or first make prepositions and complementisers heads.",
    ),
)  # fmt: skip


def giza(default_heuristic: str) -> Decorator:
    return together(
        click.option(
            "--giza", type=FILE, nargs=2, metavar="FORWARD REVERSE",
            help="GIZA++'s A3.final files; FORWARD has the source words in its ({ }) lines. "
            "For MGIZA's parts, give their name without .partN.",
        ),
        click.option(
            "--heuristic", type=Choice(defaults.HEURISTICS), metavar="NAME", show_default=default_heuristic,
            help=f"How two directions are symmetrised: {', '.join(defaults.HEURISTICS)}.",
        ),
    )  # fmt: skip


texts = together(
    click.option("--source", type=FILE, metavar="FILE", help="The source text."),
    click.option("--target", type=FILE, metavar="FILE", help="The target text."),
)


metric = click.option(
    "--metric", type=Choice(tuple(defaults.METRICS)), default=defaults.METRIC,
    help="The score to aim at. chrF says more where BLEU is under 10.",
)  # fmt: skip


def aligned_corpus(default_heuristic: str) -> Decorator:
    """The forms of an aligned corpus, passed on as `corpus`."""

    def decorate(function: Callable[..., None]) -> Callable[..., None]:
        @wraps(function)
        def with_corpus(**options: Any) -> None:
            from reordertools.alignment.corpus import AlignedCorpus
            from reordertools.formats.giza import Parts

            files = options.pop("files")
            options["file"] = Parts(files) if len(files) > 1 else next(iter(files), None)
            names = ("file", "source", "target", "links", "giza", "heuristic", "encoding")
            function(corpus=AlignedCorpus(**{name: options.pop(name) for name in names}), **options)

        return together(
            click.argument("files", type=FILE, nargs=-1, metavar="[FILE]"),
            texts,
            click.option("--links", type=FILE, metavar="FILE", help="The links, source first: 0-0 1-2."),
            giza(default_heuristic),
            encoding,
        )(with_corpus)

    return decorate


def parser(required: bool) -> Decorator:
    """Stanza's settings, passed on as `parser`."""

    def decorate(function: Callable[..., None]) -> Callable[..., None]:
        @wraps(function)
        def with_parser(lang: str | None, stanza_dir: str | None, max_length: int, device: str, **rest: Any) -> None:
            from reordertools.parsing.parser import Parser

            if stanza_dir and not lang:
                raise click.UsageError("--stanza-dir needs --lang")
            function(parser=Parser(lang, stanza_dir, max_length, device) if lang else None, **rest)

        return together(
            click.option("--lang", required=required, metavar="CODE", help="Parse text in this language with Stanza."),
            click.option("--stanza-dir", type=FOLDER, help="Take Stanza's models from here, and use no network."),
            click.option(
                "--max-length", type=click.IntRange(1), default=defaults.PARSE_MAX_LENGTH, metavar="WORDS",
                help="A longer line is not parsed, and keeps its order.",
            ),
            click.option("--device", default=defaults.DEVICE, metavar="NAME", help="PyTorch's device, such as cuda."),
            click.option(
                "--checkpoint-dir", type=OUTPUT_FOLDER, show_default="with -o, under ~/.cache",
                help="Keep parsed chunks here until the end, so that an interrupted run resumes.",
            ),
        )(with_parser)  # fmt: skip

    return decorate


def print_stats(*rows: tuple[str, str]) -> None:
    width = max(len(label) for label, _ in rows)
    for label, value in rows:
        click.echo(f"{label:<{width}}  {value}", err=True)


def write_text(output: str, text: str) -> None:
    from reordertools.files.output import open_output

    with open_output(output) as out:
        out.write(text.encode(errors="replace") + b"\n")
