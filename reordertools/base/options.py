"""Every tool's options, each declared once. Those of the experiment are in `experiment/options.py`.

A function takes its defaults from here, and `@checked` holds its arguments to the same choices and limits.
"""

import math

from .declarations import INPUT_FOLDER, OUTPUT_FOLDER, Option, choice, number, reads, switch, writes

# fmt: off

RECOMMENDED_ENCODER = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"
USUAL_HEURISTIC, TUPLE_HEURISTIC = "grow-diag-final-and", "union"  # the second is that of Crego et al.
GIZA_RATIO = 9  # GIZA++ shortens a side that is more times as long as the other
METRIC_NAMES = {"bleu": "BLEU", "chrf": "chrF"}
SOURCE_MODELS = ("limited", "full", "readoff", "collins")
USUAL_EPOCHS = 2
MOSES_SMOOTHING, GRAPH_SMOOTHING = 0.5, 0.01  # graph counts are small fractions, which Moses's value would outweigh
MOST_EXACT_UNITS, USUAL_UNITS_KEPT = 18, 3
# Each further unit of look-ahead takes the local method about five times as long.
MOST_LOOK_AHEAD, MOST_UNITS_AT_ANY_LOOK_AHEAD = 8, 12
_LM_ORDERS, _MOST_N_BEST = (1, 6), 1_000_000

# Options that several tools share

INPUT = reads("input", metavar="[FILE]", default="-")
OUTPUT = writes(
    "-o --output", "Write here, whole or not at all; .gz, .bz2, .xz and .zst are compressed.",
    default="-", shown="standard output",
)
ENCODING = Option("--encoding", "The input's encoding. Output is always UTF-8.", "NAME", "utf-8")
CORPUS_ENCODING = Option("--encoding", "The input's encoding.", "NAME", shown="UTF-8, or what a file declares")
JOBS = number("-j --jobs", None, [1], "Worker processes.", shown="all cores")
SCHEDULER = Option("--scheduler", "Run on this dask.distributed scheduler's workers.", "ADDRESS")
MEMORY = Option("--memory", "Memory for all processes together.", "SIZE", "1G")
TEMP_DIR = Option("--temp-dir", "Where temporary files go.", shown="$TMPDIR", path=OUTPUT_FOLDER)
LINE_BUFFERED = switch("--line-buffered", "Answer each sentence at once, so that a program can keep this pipe open.")
JSON = switch("--json", "Write JSON instead of a table.", argument="as_json")
SEED = number("--seed", 1, [0], "The same seed gives the same result.")
RAW = choice("--raw", ("auto", "yes", "no"), "Whether to tokenise the text; auto does if it looks raw.")
FACTOR = number("--factor", None, [0, 1000], "Use this factor of word|POS tokens, counted from 0. Tokens stay whole.")
# After \b click does not wrap a line, so the name can be copied.
_ENCODER_HELP = f"Use a pretrained encoder; this needs the encoder extra. We recommend:\n\n\b\n{RECOMMENDED_ENCODER}"
ENCODER = reads("--encoder", _ENCODER_HELP, "NAME_OR_FOLDER")
METRIC = choice("--metric", tuple(METRIC_NAMES), "The score to optimise. chrF says more where BLEU is under 10.")
REFERENCES = reads(
    "--reference", "A reference translation; repeatable.", is_repeatable=True, is_required=True, argument="references"
)
LANGUAGES = (
    Option("--src", "The source language, by any usual code or name.", "NAME", is_required=True),
    Option("--tgt", "The target language.", "NAME", is_required=True),
)
TEXTS = reads("--source", "The source text."), reads("--target", "The target text.")
GOLD = (
    reads("--gold", "Human annotation: sure (1-2) or possible (1p2, 1?2) links, or for a score, spans."),
    switch("--gold-from-one", "The gold links count words from 1, not from 0."),
)
GIZA = reads(
    "--giza", "GIZA++'s A3.final files; FORWARD has the source words in its ({ }) lines. "
    "For MGIZA's parts, give their name without .partN.", "FORWARD REVERSE", values=2,
)
HEURISTICS = (
    "union", "intersect", "grow", "grow-diag", "grow-diag-final", "grow-diag-final-and", "grow-final",
    "grow-final-and", "srctotgt", "tgttosrc",
)
_HEURISTIC_HELP = f"How two directions are symmetrised: {', '.join(HEURISTICS)}."
HEURISTIC = Option("--heuristic", _HEURISTIC_HELP, "NAME", choices=HEURISTICS)


def aligned_corpus(default_heuristic: str = USUAL_HEURISTIC) -> tuple[Option, ...]:
    files = reads("files", metavar="[FILE]", is_repeatable=True)
    links = reads("--links", "The word alignment, source first: 0-0 1-2.")
    return files, *TEXTS, links, GIZA, HEURISTIC._replace(shown=default_heuristic), ENCODING


# Text

CLEAN_MAX_LENGTH = number("--max-length", 80, [1], "The most words on either side.", metavar="WORDS")
MAX_RATIO = number("--max-ratio", GIZA_RATIO, [1.0], "How many times as long as the other a side may be.", metavar="X")
CLEAN = (
    reads("files", metavar="[FILE]...", is_repeatable=True), *LANGUAGES,
    Option("--columns", "The source's and the target's column: two headings, or numbers from 1.", "A,B"),
    CLEAN_MAX_LENGTH, MAX_RATIO,
    switch("--unique", "Leave out a pair that has come before."),
    reads("--scores", "A number for each pair, from reorder-align --scores."),
    number("--min-score", None, [-math.inf], "Leave out the pairs that score less.", metavar="X"),
    writes("--rejected", "Write the pairs that are left out here, and why."),
    writes(
        "-o --output", "Write the pairs here, between tabs; or give it twice, for a file in each language.",
        shown="standard output", is_repeatable=True, argument="outputs",
    ),
    CORPUS_ENCODING,
)
TOKENIZE = (
    INPUT,
    Option("--lang", "The language, by any usual code or name; ja and zh need their extras.", "NAME", is_required=True),
    switch("--reversible", "Mark with ￭ where a token had no space, so that --undo gives the text back."),
    switch("--undo", "Turn tokens back into ordinary text."),
    writes("--save-truecaser", "Learn each word's usual case from this text, use it, and write it here."),
    reads("--truecaser", "Use a saved truecaser; with --undo, give sentences their capitals back."),
    writes("--save-pieces", "Learn subwords from this text, split its rare words into them, and write them here."),
    reads("--pieces", "Split rare words into saved subwords; --undo always joins them."),
    OUTPUT, LINE_BUFFERED, ENCODING, JOBS,
)
LM_ORDER = number("--order", 3, _LM_ORDERS, "The longest n-gram.")
LM = INPUT, LM_ORDER, FACTOR, MEMORY, TEMP_DIR, OUTPUT, ENCODING

# Word alignment

ALIGN_FORMAT = choice("--format", ("links", "json"), "json adds tokens, offsets in raw text and link probabilities.")
ALIGNER = choice("--aligner", ("builtin", "eflomal"), "eflomal needs the align extra, and varies from run to run.")
ALIGN = (
    reads("pairs", metavar="[FILE]"), *TEXTS,
    writes("--save-model", "Also write the trained model."),
    reads("--model", "Align with this model, and do not train; or with --save-model, continue training it."),
    Option("--src", "The source language. With --tgt, raw text is tokenised first.", "NAME"),
    Option("--tgt", "The target language.", "NAME"),
    ALIGN_FORMAT,
    reads("--subwords", "Link these subwords, as SentencePiece or a like tool split them.", "SOURCE TARGET", values=2),
    reads("--links", "An alignment of the words, to use for --subwords."),
    writes("--scores", "Also write a number for each pair, higher for a likelier translation, for reorder-clean."),
    ALIGNER, ENCODER, GIZA, HEURISTIC._replace(shown=f"none for the built-in aligner, else {USUAL_HEURISTIC}"),
    reads("--fast-align", "fast_align's links without and with -r, both source first.", "FORWARD REVERSE", values=2),
    FACTOR, OUTPUT, LINE_BUFFERED, ENCODING, MEMORY, TEMP_DIR, JOBS, SCHEDULER,
)
MIN_CONFIDENCE = number("--min-confidence", 0, [0.0, 1], "Leave out sentences with a span below this.", metavar="X")
UTF16 = switch("--utf16", "Offsets in JSON count UTF-16 units, as doccano's do, and not characters.")
PROJECT = (
    *LANGUAGES,
    reads("--source", "The text with labels or tags.", is_required=True),
    reads("--target", "Its translation.", is_required=True),
    reads("--corpus", "More pairs to train on, in any form that reorder-clean reads; repeatable.", is_repeatable=True),
    reads("--model", "Use this aligner, and do not train."),
    reads("--links", "Use this word alignment, and do not train."),
    ENCODER,
    Option("--columns", "The numbers of the source's token and label columns, from 1.", "A,B"),
    UTF16, MIN_CONFIDENCE,
    writes("--rejected", "List the spans that are not projected here, and why."),
    writes("--scores", "Write each sentence's confidences on a line here."),
    OUTPUT, CORPUS_ENCODING, JOBS,
)
CHECK_MAX_LENGTH = number("--max-length", 100, [1], "Report longer sentences, which GIZA++ shortens.", metavar="WORDS")
CHECK = *aligned_corpus(), CHECK_MAX_LENGTH, JSON, OUTPUT, JOBS

# Reordering the source

PARSE_LANG = Option("--lang", "Parse text in this language with Stanza.", "CODE")
STANZA_DIR = Option("--stanza-dir", "Take Stanza's models from here, and use no network.", path=INPUT_FOLDER)
PARSE_MAX_LENGTH = number("--max-length", 200, [1], "Longer lines stay unparsed, in their order.", metavar="WORDS")
DEVICE = Option("--device", "PyTorch's device, such as cuda.", "NAME", "cpu")
CHECKPOINT_DIR = Option(
    "--checkpoint-dir", "Keep parsed chunks here until the end, so that an interrupted run resumes.",
    shown="with -o, under ~/.cache", path=OUTPUT_FOLDER,
)
PARSER = STANZA_DIR, PARSE_MAX_LENGTH, DEVICE, CHECKPOINT_DIR
PARSE = INPUT, PARSE_LANG._replace(is_required=True), *PARSER, RAW, FACTOR, SCHEDULER, OUTPUT, ENCODING, JOBS
SOURCE_MODEL = reads(
    "--model", "How to reorder; FILE is a model from reorder-learn.", "|".join([*SOURCE_MODELS, "FILE"]),
    default=SOURCE_MODELS[0],
)
THRESHOLD = number(
    "-R --threshold", 0.9, [0.0, 1], "The limited model reorders a node only if its SHD² falls by this share.",
    metavar="R",
)
PUNCTUATION = choice("--punctuation", ("wall", "free"), "With wall, no word crosses punctuation; with free, words may.")
HEADS = choice("--heads", ("content", "function"), "Use the tree as given, or make prepositions and the like heads.")
SOURCE_FORMAT = choice("--format", ("text", "order", "conllu"), "What to write.")
REORDERING = SOURCE_MODEL, THRESHOLD, PUNCTUATION, HEADS
SOURCE = (
    INPUT, *REORDERING, SOURCE_FORMAT,
    writes("--order", "Also write the orders here."),
    switch("--stats", "Report the sentences changed, and SHD² before and after."),
    PARSE_LANG, *PARSER, RAW, FACTOR, OUTPUT, LINE_BUFFERED, ENCODING, JOBS, SCHEDULER,
)
MAX_SENTENCES = number("--max-sentences", 200_000, [2], "Sample a larger corpus down to this.")
LEARN = (
    reads("--source", "Tokenised text, or CoNLL-U.", default="-"),
    reads("--links", "The word alignment, source first."),
    reads("--like", "Borrow the order of this treebank's language.", "TREEBANK"),
    reads("--rules", "Print a model from --like as rules.", "MODEL"),
    writes("-o --output", "The model file to write, or the rules."),
    SEED,
    number("--epochs", None, [1], "Passes over the data.", shown=f"{USUAL_EPOCHS}, or more on a small corpus"),
    MAX_SENTENCES, ENCODER, FACTOR, ENCODING, JOBS,
)
PERMUTE_FORMAT = choice("--format", ("text", "links"), "What the input holds.")
PERMUTE = (
    INPUT, reads("--order", "One order for each line.", is_required=True), PERMUTE_FORMAT,
    switch("--inverse", "Undo the orders."), OUTPUT, ENCODING, JOBS,
)

# Tuples and tables

TUPLE_METHOD = choice("--method", ("unfold", "regular"), "Put source words in target order, or keep both in order.")
TUPLE_FORMAT = choice(
    "--format", ("tuples", "json", "source", "order"),
    "One token for each tuple; their positions; the source words in tuple order; or that order.",
)
TUPLES = (
    *aligned_corpus(TUPLE_HEURISTIC), TUPLE_METHOD, TUPLE_FORMAT,
    switch("--stats", "Report the number of tuples, their vocabulary and mean size."), OUTPUT, JOBS,
)
USUAL_TABLE = "graph-msd-bidirectional-fe"
PHRASE_LENGTH = number("--max-phrase-length", 7, [1, 100], "The most words on each side.", metavar="WORDS")
_WEIGHTS = reads("--instance-weights", "One weight for each sentence pair.")
TABLE = (
    *aligned_corpus(),
    Option(
        "--model", "[TYPE-]msd|mslr|monotonicity|leftright[-backward|forward|bidirectional]-fe|f, where TYPE is "
        "wbe, phrase, hier, graph or graphhier. TYPE alone is TYPE-msd-bidirectional-fe. For several, repeat it or "
        "use commas; -o is then a folder or a prefix, and each table is PREFIX.NAME.gz.",
        "NAME", [USUAL_TABLE], is_repeatable=True, argument="models",
    ),
    PHRASE_LENGTH,
    Option(
        "--smoothing", "Added to each count; with a u, as in 0.5u, spread by the corpus's overall shares.", "S",
        shown=f"{GRAPH_SMOOTHING} for graph, {MOSES_SMOOTHING} for Moses's models",
    ),
    _WEIGHTS, MEMORY, TEMP_DIR, SCHEDULER, OUTPUT, JOBS,
)
DISCOUNTING = Option("discounting", choices=("good-turing", "kneser-ney"))  # the command has Moses's two flags for it
PHRASES = (
    *aligned_corpus(),
    reads("--lexicon", "Also write lexicons PREFIX.f2e and PREFIX.e2f; in a folder, lex.f2e and lex.e2f.", "PREFIX"),
    Option(
        "--reordering-table", "Also write this table of reorder-table, in the same pass; repeatable.", "MODEL FILE",
        values=2, is_repeatable=True, argument="reordering",
    ),
    switch("--GoodTuring", "Discount rare pairs by Good-Turing.", argument="good_turing"),
    switch("--KneserNey", "Discount by Kneser-Ney instead.", argument="kneser_ney"),
    Option(
        "--MinScore", "Leave out pairs whose score N is under P: 2 is p(target | source), and 0 is "
        "p(source | target). For both, use a comma.", "N:P", argument="min_score",
    ),
    PHRASE_LENGTH, _WEIGHTS, MEMORY, TEMP_DIR, SCHEDULER, OUTPUT, JOBS,
)

# Word ordering

WORDS_METHOD = choice(
    "--method", ("beam", "exact", "local"),
    f"Beam search; Held-Karp, for up to {MOST_EXACT_UNITS} words; or Local-(k,l)-Step.",
)
LOOK_AHEAD = number(
    "-k", 4, [1, 1000], f"Words that the local method looks ahead: up to {MOST_LOOK_AHEAD}, "
    f"or more on lines of up to {MOST_UNITS_AT_ANY_LOOK_AHEAD} words.", metavar="K",
)
UNITS_KEPT = number("-l", None, [1], "Words that it keeps.", metavar="L", shown=f"{USUAL_UNITS_KEPT}, or K if less")
WORDS_FORMAT = choice("--format", ("text", "order"), "What to write.")
WORDS = (
    INPUT, reads("--lm", "A language model: an ARPA file, or KenLM's binary file.", is_required=True),
    WORDS_METHOD, LOOK_AHEAD, UNITS_KEPT,
    number("--beam", None, [1, 10**9], "Partial orders that beam search keeps.", shown="by line length"),
    switch("--end-symbol", "Also score </s> after the last word."),
    Option("--phrases", "This token separates phrases that move whole; it is not written.", "TOKEN"),
    WORDS_FORMAT,
    number("--n-best", None, [1, _MOST_N_BEST], "Write N orders for each line, in Moses's format."),
    FACTOR, OUTPUT, ENCODING, JOBS,
)

# Evaluation

SCORE = (
    reads("input", metavar="[FILE]"),
    reads("--links", "Score an order against this word alignment, or this against --gold."),
    reads("--order", "The orders to score; without it, the original order."),
    *GOLD, UTF16,
    reads("--reference", "Count FILE's inversions against this text."),
    reads("--scrambled", "The text before ordering, to count the lines that got better."),
    JSON, OUTPUT, ENCODING, JOBS,
)
SCORING_TOKENIZER = Option("--tokenize", "sacrebleu's tokeniser; none for text that is tokenised.", "NAME", "13a")
RUNS = number("--runs", 1, [1], "Every N files are runs of one system.")
RESAMPLES = number("--resamples", 1000, [10], "For the paired bootstrap.")
COMPARE = (
    reads("systems", metavar="BEFORE [AFTER]...", is_repeatable=True), REFERENCES, SCORING_TOKENIZER,
    Option("--name", "A name for each system, in order.", "NAME", is_repeatable=True, argument="names"),
    RUNS, RESAMPLES,
    writes("--html", "Also write a report, as one page."),
    reads("--source", "The source text, for the report."),
    reads("--order", "Each system's orders of the source, for the report.", is_repeatable=True, argument="orders"),
    JSON, OUTPUT, ENCODING,
)
LINE = number("--line", 1, [1], "Which sentence, counted from 1.")
SHOW = (
    *aligned_corpus(), reads("--trees", "CoNLL-U, to draw beside an aligned corpus."), *GOLD, UTF16, LINE,
    choice(
        "--view", ("order", "tree", "gold", "links", "graph", "spans"), "What to draw; repeatable.",
        default=None, shown="all that the input allows", is_repeatable=True, argument="views",
    ),
    choice("--format", ("text", "svg", "html"), "What to write.", default=None, shown="as -o ends, or text"),
    *REORDERING, TUPLE_METHOD, PHRASE_LENGTH, OUTPUT,
)

# Translation

_MODEL_FOLDER = reads("--model", "The model's folder.", "DIR", is_required=True)
TUPLE_LM_ORDER = number("--tuple-order", 3, _LM_ORDERS, "The tuple model's order.")
TARGET_LM_ORDER = number("--lm-order", 4, _LM_ORDERS, "The target language model's order.")
FEATURES = choice("--features", ("all", "paper"), "All, or only the paper's four.")
NGRAM_TRAIN = (
    *aligned_corpus(TUPLE_HEURISTIC), _MODEL_FOLDER, TUPLE_METHOD,
    choice(
        "--unlinked", ("auto", "both", "next", "previous"),
        "Which tuple an unlinked target word joins; auto trains both ways if there are many.",
        default=None, shown="auto; next with --features paper",
    ),
    TUPLE_LM_ORDER, TARGET_LM_ORDER,
    reads("--lm", "Use this ARPA file as the target language model."),
    reads("--mono", "More target text, for a second language model; repeatable.", is_repeatable=True),
    reads(
        "--reordering-table", "Add a table from reorder-table as features; repeatable.",
        is_repeatable=True, argument="reordering_tables",
    ),
    FEATURES, MEMORY, JOBS, SCHEDULER,
)
_UNTUNED_SEARCH = (
    number("--distortion-limit", 5, [0, 60], "The longest jump, in words; 0 is monotone search."),
    number("--jump-limit", 3, [-1, 10**9], "The most jumps in a sentence; -1 is no limit."),
    number("--beam", 200, [0, 10**9], "Hypotheses kept for each number of words covered; 0 keeps all."),
    number("--list-size", 40, [0, 10**9], "Hypotheses kept for each set of words covered; 0 keeps all."),
    number("--beam-threshold", 6, [0.0, 10**9], "Drop hypotheses this far below the best, in log10; 0 drops none."),
    number("--options", 30, [0, 10**9], "Tuples tried for each source phrase; 0 tries all."),
)
SEARCH_DEFAULTS = {option.name: option.default for option in _UNTUNED_SEARCH}
SEARCH = tuple(option._replace(default=None, shown=f"as tuned, or {option.default}") for option in _UNTUNED_SEARCH)
OPTIMISER = choice("--optimiser", ("mira", "simplex"), "Batch MIRA, or the paper's simplex.")
ROUNDS = number("--rounds", 8, [1], "Times to translate and optimise.")
TUNING_N_BEST = number("--n-best", 100, [2, _MOST_N_BEST], "Translations added each round.")
NGRAM_TUNE = (
    _MODEL_FOLDER, reads("--source", "The dev set's source text.", default="-"), REFERENCES,
    METRIC, OPTIMISER, ROUNDS, TUNING_N_BEST, SEED, *SEARCH, ENCODING, JOBS, SCHEDULER,
)
NGRAM_TRANSLATE = (
    INPUT, _MODEL_FOLDER,
    number("--n-best", None, [1, _MOST_N_BEST], "Write N translations for each line, in Moses's format."),
    *SEARCH, OUTPUT, ENCODING, JOBS, SCHEDULER,
)
EXPORTED_PART = choice(
    "--part", ("tuples", "tuple-lm", "target-lm", "classes", "class-lm", "mono-lm"),
    "The list of tuples, the word classes, or a language model as an ARPA file.",
)
NGRAM_EXPORT = _MODEL_FOLDER, EXPORTED_PART, OUTPUT
TRANSLATION_FORMAT = choice("--format", ("text", "json"), "json adds each line's links, unknown words and score.")
TRANSLATE = (
    INPUT, _MODEL_FOLDER._replace(help="An experiment's WORK/system."),
    reads("--glossary", "Terms and their translations, in two columns of TSV or CSV. To copy a term, give it twice."),
    reads("--corrections", "Sentences and their right translations, in one file of any form that reorder-clean reads."),
    switch("--exact-matches/--no-exact-matches", "Give a corpus sentence its own translation.", default=True),
    TRANSLATION_FORMAT,
    reads("--moses", "Moses's top folder, if it is the decoder.", "DIR", shown="$MOSES, or the one used in training"),
    OUTPUT, LINE_BUFFERED, CORPUS_ENCODING, JOBS, SCHEDULER,
)
