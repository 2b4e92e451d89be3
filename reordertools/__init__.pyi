# The public API. A name that is added here is promised to every later release.

from .alignment.corpus import AlignedCorpus as AlignedCorpus
from .errors import InputError as InputError
from .errors import OptionError as OptionError
from .errors import ReorderError as ReorderError
from .errors import ReorderWarning as ReorderWarning
from .evaluation.comparison import Comparison as Comparison
from .evaluation.comparison import SystemScores as SystemScores
from .evaluation.links import LinkScores as LinkScores
from .ngram.decoding import SearchSettings as SearchSettings
from .ngram.tuples import split_tuple as split_tuple
from .parsing.parser import Parser as Parser
from .system.translator import Translator as Translator
from .text.findings import CorpusReport as CorpusReport
from .text.findings import Finding as Finding
from .tools.align import align as align
from .tools.align import align_sentences as align_sentences
from .tools.borrow import borrow_order as borrow_order
from .tools.borrow import write_rules as write_rules
from .tools.check import check_corpus as check_corpus
from .tools.compare import compare_translations as compare_translations
from .tools.learn import LearnStats as LearnStats
from .tools.learn import learn_preorderer as learn_preorderer
from .tools.lm import estimate_lm as estimate_lm
from .tools.ngram_train import train_ngram as train_ngram
from .tools.ngram_translate import translate as translate
from .tools.ngram_tune import TuneStats as TuneStats
from .tools.ngram_tune import tune_ngram as tune_ngram
from .tools.parse import parse as parse
from .tools.permute import permute as permute
from .tools.score import InversionScores as InversionScores
from .tools.score import OrderScores as OrderScores
from .tools.score import score_inversions as score_inversions
from .tools.score import score_links as score_links
from .tools.score import score_order as score_order
from .tools.show import show as show
from .tools.source import SourceStats as SourceStats
from .tools.source import reorder_source as reorder_source
from .tools.table import build_table as build_table
from .tools.table import build_tables as build_tables
from .tools.tokenize import tokenize as tokenize
from .tools.tuples import TupleStats as TupleStats
from .tools.tuples import extract_tuples as extract_tuples
from .tools.words import order_words as order_words

__version__: str
