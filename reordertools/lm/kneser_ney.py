"""Text in, an ARPA language model out."""

from collections.abc import Callable, Iterable, Sequence
from contextlib import ExitStack, closing

from reordertools.formats._text import Sentences
from reordertools.lm._estimate import Estimator
from reordertools.runtime.files import StrPath
from reordertools.runtime.progress import track
from reordertools.sorting._rows import Rows
from reordertools.sorting.spill import Spill

FALLBACK_DISCOUNTS = (0.5, 1.0, 1.5)
MARKERS = ("<s>", "</s>", "<unk>")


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
    text: Iterable[Sentences],
    order: int,
    write: Callable[[bytes], None],
    memory: int,
    temp_dir: StrPath | None,
) -> list[int]:
    """Pass the model to `write`, and return the orders that had to take the fallback discounts."""
    with ExitStack() as spills:
        available = memory

        def new_rows(width: int, key_width: int, shares: float) -> Rows:
            # At most order + 1 sorted stores and the small ones beside them are alive at once.
            budget = int(available * shares / (1.25 * order + 3))
            return Rows(width, key_width, budget, spills.enter_context(closing(Spill(temp_dir))))

        estimator = Estimator(order, new_rows)
        for sentences in text:
            estimator.count(sentences)
        available = max(memory - estimator.words.memory(), memory // 4)
        statistics = estimator.adjust()
        fell_back = []
        for length, (_, *seen) in enumerate(track(statistics, "orders sorted", total=order), 1):
            discounts = discounts_from(seen)
            if discounts is None:
                fell_back.append(length)
            estimator.discount(length, discounts or FALLBACK_DISCOUNTS)
        sizes = [counts[0] for counts in statistics] + [0] * (order == 1)  # KenLM wants a section for bigrams
        write(b"\\data\\\n" + b"".join(b"ngram %d=%d\n" % size for size in enumerate(sizes, 1)))
        for length in track(range(1, len(sizes) + 1), "orders written", total=order):
            write(b"\n\\%d-grams:\n" % length)
            if length <= order:
                estimator.write(length, write)
        write(b"\n\\end\\\n")
    return fell_back
