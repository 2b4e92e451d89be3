"""`reorder-phrases`."""

from collections.abc import Mapping

from reordertools import options
from reordertools.alignment.corpus import AlignedCorpus
from reordertools.files.streams import File, StrPath
from reordertools.phrases.settings import Scoring
from reordertools.runtime.arguments import checked
from reordertools.tools.training import Products, Resources, make_products, reordering_products


@checked(options.PHRASES)
def build_phrase_table(
    corpus: AlignedCorpus,
    output: File = "-",
    *,
    lexicons: tuple[File, File] | None = None,
    reordering_tables: Mapping[str, File] | None = None,
    discounting: str | None = None,
    min_score: str | None = None,
    max_phrase_length: int = options.PHRASE_LENGTH.default,
    instance_weights: File | None = None,
    memory: int | str = options.MEMORY.default,
    temp_dir: StrPath | None = None,
    jobs: int | None = None,
    scheduler: str | None = None,
) -> int:
    """Write Moses's phrase table, and return its number of lines.

    The same pass over the corpus can write `lexicons`, the two files that Moses calls `lex.f2e` and `lex.e2f`, and a
    reordering table for each model named in `reordering_tables`. `discounting` is `"good-turing"` or `"kneser-ney"`.
    `min_score` is written as for Moses: `"2:0.0001"` leaves out pairs whose p(target | source) is under 0.0001, and
    `0:` does the same for p(source | target). The other arguments are those of `build_tables`.
    """
    products = Products(
        lexicons=lexicons or (),
        phrase_table=output,
        scoring=Scoring.parse(discounting, min_score),
        reordering=reordering_products(reordering_tables or {}, None),
    )
    resources = Resources(memory, temp_dir, jobs, scheduler)
    return make_products(corpus, products, max_phrase_length, instance_weights, resources).phrase_table
