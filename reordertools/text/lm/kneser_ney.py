"""`reorder-lm`: estimate a Kneser-Ney language model, as an ARPA file or as the rows of an `Automaton`."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing

from reordertools.base import options
from reordertools.base.declarations import checked
from reordertools.base.errors import InputError, warn
from reordertools.base.formats._text import Sentences, parse_text
from reordertools.base.formats._vocabulary import Vocabulary
from reordertools.base.io.blocks import LineReader, read_blocks
from reordertools.base.io.output import open_output, refuse_overwrites
from reordertools.base.io.streams import File, StrPath
from reordertools.base.runtime.progress import track
from reordertools.base.runtime.workers import parse_size, working_memory
from reordertools.base.sorting._rows import Rows
from reordertools.base.sorting.spill import RowStores
from reordertools.text.rawness import warn_if_raw
from ._arpa import MARKERS, ArpaWriter, Sink
from ._estimate import AutomatonRows, Estimator

END = MARKERS.index("</s>")
FALLBACK_DISCOUNTS = (0.5, 1.0, 1.5)
_LEAST_PRUNED_ORDER = 4


@checked(options.LM)
def estimate_lm(
    input: File = "-",
    output: File = "-",
    *,
    order: int = options.LM_ORDER.default,
    factor: int | None = None,
    memory: int | str = options.MEMORY.default,
    temp_dir: StrPath | None = None,
    encoding: str = options.ENCODING.default,
) -> None:
    """Write an interpolated modified Kneser-Ney model of the text as an ARPA file, as KenLM's lmplz would."""
    budget = working_memory(parse_size(memory))
    refuse_overwrites({"text": input}, {"language model": output})
    lines = LineReader(input, encoding)
    if not lines.available(1, 1):
        raise InputError(lines.name, 1, "the file is empty; a language model needs at least one line of text")
    warn_if_raw([lines])

    def text() -> Iterator[Sentences]:
        for block in read_blocks(lines):
            sentences = parse_text(block).factor(factor)
            require_plain_words(sentences)
            yield sentences

    with open_output(output) as out:
        fell_back = estimate(text(), order, out.write, budget, temp_dir)
    if orders := ", ".join(map(str, fell_back)):
        warn(
            f"the text is too small or too repetitive to estimate discounts for order {orders}; "
            f"falling back to {', '.join(f'{discount:g}' for discount in FALLBACK_DISCOUNTS)}"
        )


def require_plain_words(text: Sentences) -> None:
    """Refuse what an ARPA file cannot hold as a word."""
    for marker in MARKERS:
        cause = f"the word {marker} is reserved in language models; remove it or escape it, as &lt;{marker[1:-1]}&gt;"
        text.refuse(marker.encode(), cause)
    text.refuse_bytes(b"\t\r", "a token has a tab or a carriage return, which ARPA files split at; remove it")


def discounts_from(counts_of_counts: Sequence[int]) -> tuple[float, ...] | None:
    """Chen and Goodman's three discounts from the numbers of n-grams seen 1 to 4 times, if they exist."""
    once, twice, *_ = seen = counts_of_counts
    if not all(seen[:3]):
        return None
    ratio = once / (once + 2 * twice)
    discounts = tuple(count - (count + 1) * ratio * seen[count] / seen[count - 1] for count in (1, 2, 3))
    return discounts if min(discounts) > 0 else None


def estimate(
    text: Iterable[Sentences], order: int, write: Callable[[bytes], None], memory: int, temp_dir: StrPath | None
) -> list[int]:
    """Pass the ARPA file to `write`, and return the orders that had to take the fallback discounts."""
    words = Vocabulary(MARKERS)
    with closing(RowStores(temp_dir)) as stores:
        model = _Model(order, stores, lambda: max(memory - words.memory(), memory // 4))
        sizes = model.count(words.numbers_of(sentences, END) for sentences in text)
        model.interpolate(writer := ArpaWriter(words, sizes, write))
        writer.finish()
    return model.fell_back


def automaton_rows(
    text: Iterable[bytes], order: int, memory: int, temp_dir: StrPath | None, prunes: bool = False
) -> Iterator[bytes]:
    """A model's rows, a batch at a time.

    The text is word numbers with END after each sentence. It must use every number after those of the markers.
    If it `prunes`, the longest n-grams that were seen once are left out, since they chain into the text's sentences.
    A model under order 4 is never pruned, since the cost in BLEU was measured to be small only at that order.
    """
    with closing(RowStores(temp_dir)) as stores:
        model = _Model(order, stores, lambda: memory * 3 // 4, prunes and order >= _LEAST_PRUNED_ORDER)
        rows = stores.new(4, 1, memory // 3)
        model.interpolate(AutomatonRows(rows, model.count(text)[0]))
        yield from rows.pieces(first_column=1)


class _Model:
    def __init__(self, order: int, stores: RowStores, memory: Callable[[], int], prunes: bool = False) -> None:
        def new_rows(width: int, key_width: int, shares: float) -> Rows:
            # At most order + 1 sorted stores and the small ones beside them are alive at once.
            return stores.new(width, key_width, int(memory() * shares / (1.25 * order + 3)))

        self._order = order
        self._estimator = Estimator(order, new_rows, prunes)
        self.fell_back: list[int] = []

    def count(self, text: Iterable[bytes]) -> list[int]:
        """Count and discount the text's n-grams, and return how many each order has."""
        for numbers in text:
            self._estimator.count(numbers)
        statistics = self._estimator.adjust()
        for length, (_, *seen) in enumerate(track(statistics, "orders sorted", total=self._order), 1):
            discounts = discounts_from(seen)
            if discounts is None:
                self.fell_back.append(length)
            self._estimator.discount(length, discounts or FALLBACK_DISCOUNTS)
        return [counts[0] for counts in statistics]

    def interpolate(self, sink: Sink) -> None:
        for length in track(range(1, self._order + 1), "orders written", total=self._order):
            self._estimator.interpolate(length, sink)
