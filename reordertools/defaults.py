"""Each setting's default, with its choices or its limit, for the library and the command line.

This module imports nothing, so `--help` stays quick.
"""

# Many tools
ENCODING = "utf-8"
MAX_FACTOR = 1000
MEMORY = "1G"
SEED = 1
RAW_CHOICES = ("auto", "yes", "no")
RAW = "auto"
ENCODER = "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2"  # the one that we recommend
JOINER = "￭"  # OpenNMT's mark on a token that had no space at that side
SUBWORD_MARK = "￮"  # starts each subword of a word but the first

# Links
HEURISTICS = (
    "union", "intersect", "grow", "grow-diag", "grow-diag-final", "grow-diag-final-and", "grow-final",
    "grow-final-and", "srctotgt", "tgttosrc",
)  # fmt: skip
ALIGN_FORMATS = ("links", "json")
ALIGN_FORMAT = "links"
HEURISTIC = "grow-diag-final-and"
TUPLE_HEURISTIC = "union"  # as in Crego et al.

# reorder-clean, as Moses's users run clean-corpus-n.perl
GIZA_RATIO = 9  # GIZA++ cuts a side that is more times as long as the other
CLEAN_MAX_LENGTH = 80
CLEAN_MAX_RATIO = GIZA_RATIO

# reorder-align
ALIGNERS = ("builtin", "eflomal")
ALIGNER = "builtin"

# reorder-parse
PARSE_MAX_LENGTH = 200
DEVICE = "cpu"

# reorder-source
SOURCE_MODELS = ("limited", "full", "readoff", "collins")
SOURCE_MODEL = "limited"
THRESHOLD = 0.9
PUNCTUATION_RULES = ("wall", "free")
PUNCTUATION = "wall"
HEAD_RULES = ("content", "function")
HEADS = "content"
SOURCE_FORMATS = ("text", "order", "conllu")
SOURCE_FORMAT = "text"

# reorder-learn
EPOCHS = 2
MAX_SENTENCES = 200_000

# reorder-permute
PERMUTE_FORMATS = ("text", "links")
PERMUTE_FORMAT = "text"

# reorder-tuples
TUPLE_METHODS = ("unfold", "regular")
TUPLE_METHOD = "unfold"
TUPLE_FORMATS = ("tuples", "json", "source", "order")
TUPLE_FORMAT = "tuples"

# reorder-table
TABLE_MODEL = "graph-msd-bidirectional-fe"
PHRASE_LENGTH = 7
MAX_PHRASE_LENGTH = 100
MOSES_SMOOTHING = 0.5
GRAPH_SMOOTHING = 0.01  # graph counts are small fractions, which Moses's value would drown

# reorder-phrases
DISCOUNTINGS = ("good-turing", "kneser-ney")

# reorder-lm
LM_ORDER = 3
MAX_LM_ORDER = 6

# reorder-ngram
UNLINKED_RULES = ("auto", "both", "next", "previous")
TUPLE_LM_ORDER = 3
TARGET_LM_ORDER = 4
FEATURE_SETS = ("all", "paper")
FEATURE_SET = "all"
NGRAM_EXPORTS = ("tuples", "tuple-lm", "target-lm", "classes", "class-lm", "mono-lm")
OPTIMISERS = ("mira", "simplex")
OPTIMISER = "mira"
METRICS = {"bleu": "BLEU", "chrf": "chrF"}
METRIC = "bleu"
TUNING_ROUNDS = 8
TUNING_N_BEST = 100
SEARCH = {"distortion_limit": 5, "jump_limit": 3, "beam": 200, "list_size": 40, "beam_threshold": 6, "options": 30}
HYPOTHESES = 4000  # for a sentence; unless the beam is set, a short one gets this many
MAX_DISTORTION = 60
MAX_TRANSLATED_WORDS = 5000  # of one sentence, whose search takes 10 kB for each
# Distortion and jump limits that tuning tries, quickest first. It starts in between: within wider ones, long
# sentences have so many search errors that tuning learns to avoid all jumps.
TRIED_LIMITS = ((5, 3), (6, -1), (10, -1), (16, -1))
STARTING_LIMITS = (6, -1)

# reorder-words
ORDERING_METHODS = ("beam", "exact", "local")
ORDERING_METHOD = "beam"
ORDERING_FORMATS = ("text", "order")
ORDERING_FORMAT = "text"
MOST_EXACT_UNITS = 18
LOOK_AHEAD = 4
UNITS_KEPT = 3
MOST_LOOK_AHEAD = 8  # each further unit takes the local method about five times as long
MOST_UNITS_AT_ANY_LOOK_AHEAD = 12

# reorder-compare
TOKENIZE = "13a"
RUNS = 1
RESAMPLES = 1000

# reordertools translate
TRANSLATION_FORMATS = ("text", "json")
TRANSLATION_FORMAT = "text"

# reorder-project, and the tags in a translation
MAX_SPANS = 1000  # or tags, in one sentence
MAX_NESTING = 100

# reorder-show
VIEWS = ("order", "tree", "gold", "links", "graph", "spans")
PICTURE_FORMATS = ("text", "svg", "html")
PICTURE_FORMAT = "text"

# reordertools check
CHECK_MAX_LENGTH = 100  # GIZA++ cuts longer sentences short

# reordertools experiment
REORDER = ("limited", "learned")
SAMPLE_REORDER = ("limited", "collins", "learned")
SAMPLE_THRESHOLD = 0.5
TABLES = ("graph",)
TUNINGS = 1
SIDE_NAMES = {"src": "source", "tgt": "target"}
CUT_SIDES = {"no": (), "source": ("src",), "target": ("tgt",), "both": ("src", "tgt")}
PIECES_CHOICES = ("auto", *CUT_SIDES)
GOALS = ("filters", "compare")
MOSES_FLAGS = {
    # On a small dev set the last round can be far worse than an earlier one, so the best is kept.
    "tune": "--batch-mira --nbest 50 --maximum-iterations 6 --return-best-dev",
    "decoder": "-search-algorithm 1 -cube-pruning-pop-limit 200 -stack 200",
}
