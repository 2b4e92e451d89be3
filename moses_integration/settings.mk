# `make docs` writes this from the experiment's options.
FLAG_OF_CORPUS := --corpus
#  CORPUS: The training files' name without .SRC and .TGT, or one file in a form that reorder-clean reads. [the sample]
FLAG_OF_SRC := --src
#  SRC: The source language, as the files' ending or by its name.
FLAG_OF_TGT := --tgt
#  TGT: The target language.
FLAG_OF_WORK := --work
#  WORK: The work folder. [work/SRC-TGT]
FLAG_OF_DEV := --dev
#  DEV: The set to tune on. [found, or held out]
FLAG_OF_TEST := --test
#  TEST: The set to score. [as for the dev set]
FLAG_OF_RAW := --raw
#  RAW: Whether to tokenise the text; auto does if it looks raw. One of auto, yes, no. [auto]
FLAG_OF_LINKS := --links
#  LINKS: The training word alignment. [PREFIX.links, or made]
FLAG_OF_MONO := --mono
#  MONO: More text in the target language, raw or tokenised, for a second language model.
FLAG_OF_PIECES := --pieces
#  PIECES: The sides whose rare words are split into subwords; auto tries them on the dev set if many words are unknown. One of auto, no, source, target, both. [auto]
FLAG_OF_ENCODER := --encoder
#  ENCODER: Use a pretrained encoder; this needs the encoder extra. We recommend: sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2
FLAG_OF_LIKE := --like
#  LIKE: A Universal Dependencies treebank of the target language, which adds the variant like.
FLAG_OF_REORDER := --reorder
#  REORDER: Source variants, from limited, full, readoff, collins, learned and like; or none. [limited learned; on the sample limited collins learned]
FLAG_OF_TABLES := --tables
#  TABLES: Table variants, such as hier or graphhier-mslr; or none. The baseline has wbe. [graph]
FLAG_OF_R := --threshold
#  R: The limited model's threshold. Several, as in 0.5,0.9, give a variant each. [0.9; on the sample 0.5]
FLAG_OF_TUNINGS := --tunings
#  TUNINGS: How often each variant is tuned, with a new seed each. [1]
FLAG_OF_METRIC := --metric
#  METRIC: The score to optimise. chrF says more where BLEU is under 10. One of bleu, chrf. [bleu]
FLAG_OF_EXACT_MATCHES := --exact-matches
#  EXACT_MATCHES: Whether to save the corpus, so that the system gives its sentences their own translations. [yes]
FLAG_OF_MOSES := --moses
#  MOSES: Decode with the Moses in this folder.
FLAG_OF_GIZA := --giza
#  GIZA: Align with the GIZA++ in this folder; needs Moses.
FLAG_OF_STANZA_DIR := --stanza-dir
#  STANZA_DIR: Take Stanza's models from here, and use no network.
FLAG_OF_PARSE_LANG := --parse-lang
#  PARSE_LANG: The parser's language. [the source's]
FLAG_OF_LM_ORDER := --lm-order
#  LM_ORDER: The target language model's order. [4]
FLAG_OF_TOKENIZE := --tokenize
#  TOKENIZE: sacrebleu's tokeniser. [none; for raw text, the language's own]
FLAG_OF_ALIGN_FLAGS := --align-flags
#  ALIGN_FLAGS: Passed to reorder-align. [--heuristic grow-diag-final-and; none with Moses]
FLAG_OF_SOURCE_FLAGS := --source-flags
#  SOURCE_FLAGS: Passed to reorder-source.
FLAG_OF_LEARN_FLAGS := --learn-flags
#  LEARN_FLAGS: Passed to reorder-learn.
FLAG_OF_TRAIN_FLAGS := --train-flags
#  TRAIN_FLAGS: Passed to the decoder's training.
FLAG_OF_TUNE_FLAGS := --tune-flags
#  TUNE_FLAGS: Passed to its tuning.
FLAG_OF_DECODER_FLAGS := --decoder-flags
#  DECODER_FLAGS: Passed to its tuning and decoding.
FLAG_OF_ENCODING := --encoding
#  ENCODING: The input's encoding. [UTF-8, or what a file declares]
FLAG_OF_THREADS := --jobs
#  THREADS: Cores for each step. [all cores]
FLAG_OF_VERBOSE := --verbose
#  VERBOSE: Name each step, with its time and memory. [no]
VALUES := CORPUS SRC TGT WORK DEV TEST RAW LINKS PIECES ENCODER LIKE R TUNINGS METRIC MOSES GIZA STANZA_DIR PARSE_LANG LM_ORDER TOKENIZE ENCODING THREADS
MAY_BE_EMPTY := REORDER TABLES ALIGN_FLAGS SOURCE_FLAGS LEARN_FLAGS TRAIN_FLAGS TUNE_FLAGS DECODER_FLAGS
LISTS := MONO
SWITCHES_OFF := VERBOSE
SWITCHES_ON := EXACT_MATCHES
