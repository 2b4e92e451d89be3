"""`reorder-compare`."""

from collections.abc import Sequence

from sacrebleu.metrics import CHRF

from reordertools import options
from reordertools.declarations import checked
from reordertools.errors import InputError, OptionError, counted, warn
from reordertools.evaluation.comparison import Comparison, Text, compare, new_bleu, without_weak_claims
from reordertools.files.blocks import Block, LineReader, read_together
from reordertools.files.output import open_output
from reordertools.files.overwrites import FilesByKind, Several, refuse_overwrites
from reordertools.files.streams import File, name_of
from reordertools.formats._orders import parse_orders
from reordertools.formats._text import parse_text
from reordertools.formats.pasted import count_references, split_references
from reordertools.pictures.report import Experiment, report_html
from reordertools.text.scripts import is_unsegmented, language_by_script

_BY_SPACES = ("13a", "intl", "none")  # the tokenisers that cut no words apart


@checked(options.COMPARE)
def compare_translations(
    systems: Sequence[File],
    references: Sequence[File],
    *,
    names: Sequence[str] = (),
    runs: int = options.RUNS.default,
    tokenize: str = options.SCORING_TOKENIZER.default,
    resamples: int = options.RESAMPLES.default,
    html: File | None = None,
    source: File | None = None,
    orders: Sequence[File] = (),
    encoding: str = options.ENCODING.default,
) -> Comparison:
    """Score translations against references, and test each system against the first.

    Every `runs` files in a row are runs of one system. `html` names a report to write, which shows the
    `source` text and each system's `orders` of it if they are given.
    """
    if not systems or not references:
        raise OptionError("give a list of translations and a list of references")
    count, left_over = divmod(len(systems), runs)
    if left_over:
        raise OptionError(f"{counted(len(systems), 'file')} cannot be systems of {runs} runs each")
    for flag, given in (("--name", names), ("--order", orders)):
        if given and len(given) != count:
            raise OptionError(f"give one {flag} for each of the {count} systems, or none")
    if orders and source is None:
        raise OptionError("--order needs --source")
    refuse_overwrites(compared_files(systems, references, source, orders), {"report": html})
    orders = () if html is None else orders  # only the report shows them
    compared = read_and_compare(systems, references, names, runs, tokenize, resamples, source, orders, encoding)
    if tokenize in _BY_SPACES:
        _warn_if_unsegmented(name_of(references[0]), compared.references[0])
    if html is not None:
        with open_output(html) as out:
            out.write(report_html(compared._replace(comparison=without_weak_claims(compared.comparison))).encode())
    return compared.comparison


def _warn_if_unsegmented(name: str, reference: Text) -> None:
    if is_unsegmented(reference):
        advice = (
            "zh" if (language := language_by_script(reference)) == "zh" else "ja-mecab" if language == "ja" else "char"
        )
        warn(f"{name} has no spaces between its words, so all scores but chrF mean little; add --tokenize {advice}")


def read_and_compare(
    systems: Sequence[File],
    references: Sequence[File],
    names: Sequence[str],
    runs: int,
    tokenize: str,
    resamples: int,
    source: File | None,
    orders: Sequence[File],
    encoding: str,
) -> Experiment:
    files = [*systems, *([] if source is None else [source]), *orders]
    wanted, wholes = _read_whole(references, files, encoding)
    texts = map(_text_of, wholes)
    outputs = [[next(texts) for _ in range(runs)] for _ in systems[::runs]]
    names = names or [name_of(file) for file in systems[::runs]]
    comparison = compare(list(zip(names, outputs, strict=True)), wanted, tokenize, resamples)
    parsed = [parse_orders(whole) for whole in wholes[len(wholes) - len(orders) :]]
    for system in parsed:
        system.apply(parse_text(wholes[-len(orders) - 1]))  # refuses orders of another text
    return Experiment(comparison, outputs, wanted, tokenize, next(texts, None), [list(one) for one in parsed])


def scores_of(systems: Sequence[File], reference: File, metric: str, tokenize: str) -> list[float]:
    wanted, wholes = _read_whole([reference], systems, options.ENCODING.default)
    scorer = new_bleu(tokenize) if metric == "bleu" else CHRF()
    return [scorer.corpus_score(_text_of(whole), wanted).score for whole in wholes]


def _read_whole(references: Sequence[File], others: Sequence[File], encoding: str) -> tuple[list[Text], list[Block]]:
    """The text of each reference, of which a file may hold several, and a block for each of the other files."""
    chunks = list(read_together([LineReader(file, encoding) for file in (*references, *others)]))
    if not chunks:
        raise InputError(name_of(references[0]), 1, "the file is empty; there is nothing to compare")
    wholes = [
        Block(parts[0].name, range(1, parts[-1].numbers[-1] + 1), b"".join(part.data for part in parts))
        for parts in zip(*chunks, strict=True)
    ]
    columns = (split_references(whole, count_references([whole])) for whole in wholes[: len(references)])
    return [_text_of(column) for several in columns for column in several], wholes[len(references) :]


def _text_of(whole: Block) -> Text:
    return whole._replace(data=parse_text(whole).to_bytes()).lines()


def compared_files(
    systems: Sequence[File], references: Sequence[File], source: File | None, orders: Sequence[File]
) -> FilesByKind:
    return {
        "translation": Several(systems),
        "reference": Several(references),
        "source text": source,
        "orders": Several(orders),
    }
