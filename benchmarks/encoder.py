"""A pretrained encoder: its speed against plain transformers, and its links against people's, beside SimAlign"""

import time
import warnings
from collections.abc import Callable, Iterable
from functools import partial
from importlib.util import find_spec

import torch
import transformers

import reordertools as rt
from benchmarks.align import LANGUAGES, kftt
from benchmarks.links import pairs_of
from benchmarks.measure import SHARED, heading, ratio, row
from reordertools.alignment.encoder import open_encoder
from reordertools.base.options import RECOMMENDED_ENCODER

BERT, XLM_R = "google-bert/bert-base-multilingual-cased", "FacebookAI/xlm-roberta-base"
SMALL = LANGUAGES[:3]  # a larger encoder would take most of an hour on the Japanese
TIMED = "et"
# The same language with other letters is one that no encoder knows.
_LETTERS, _OTHERS = "aeiouáéíóöőúübcdfghjklmnprstvz", "ouaeiéíóöőúüákmtgplvrsdbnzchjf"
CIPHER = str.maketrans(_LETTERS + _LETTERS.upper(), _OTHERS + _OTHERS.upper())

Aligning = Callable[[list[list[str]], list[list[str]]], list[str]]


def cpu_seconds(work: Callable[[], object]) -> float:
    start = time.process_time()
    work()
    return time.process_time() - start


def speed() -> None:
    """The peer takes the sentences as they come, 32 at a time, in float32. Loading is not timed."""
    sentences = [source.split() for source, _ in kftt("train")[:1000]]
    words, encoder = sum(map(len, sentences)), open_encoder(RECOMMENDED_ENCODER)
    tokenizer = transformers.AutoTokenizer.from_pretrained(RECOMMENDED_ENCODER)
    network = transformers.AutoModel.from_pretrained(encoder.files.folder, num_hidden_layers=encoder.record.layer)

    @torch.inference_mode()
    def plain(order: list[list[str]]) -> None:
        for start in range(0, len(order), 32):
            network(**tokenizer(order[start : start + 32], is_split_into_words=True, padding=True, return_tensors="pt"))

    next(encoder.encode(sentences[:1]))
    ours = cpu_seconds(lambda: list(encoder.encode(sentences)))
    heading("the same layers, on one core", "words a CPU second", "ours is")
    row("ours", f"{words / ours:,.0f}", "")
    for name, order in (("plain transformers", sentences), ("the same, sorted by length", sorted(sentences, key=len))):
        theirs = cpu_seconds(partial(plain, order))
        row(name, f"{words / theirs:,.0f}", ratio(theirs, ours))


def by_ours(encoder: str | None, gold: list[list[str]], others: list[list[str]]) -> list[str]:
    sources, targets = ([pair[side] for pair in gold + others] for side in (0, 1))
    return rt.align_sentences(sources, targets, encoder=encoder, jobs=1)


def simalign(model: str) -> Aligning:
    """With its authors' settings: layer 8, and Itermax. It learns nothing, so it gets only the scored pairs."""
    from simalign import SentenceAligner

    aligner = SentenceAligner(model=model, token_type="bpe", matching_methods="i")

    def by_simalign(gold: list[list[str]], _: object) -> list[str]:
        found = (aligner.get_word_aligns(source.split(), target.split())["itermax"] for source, target, _ in gold)
        return [" ".join(f"{i}-{j}" for i, j in links) for links in found]

    return by_simalign


def error_rates(name: str, aligning: Aligning, languages: Iterable[str]) -> None:
    cells = dict.fromkeys([*LANGUAGES, "cipher", "time"], "")
    for language in [*languages, "cipher"]:
        gold, others = pairs_of(real := language.replace("cipher", "hu"))
        if language == "cipher":
            gold, others = (
                [[pair[0], pair[1].translate(CIPHER), *pair[2:]] for pair in part] for part in (gold, others)
            )
        start, links = time.process_time(), aligning(gold, others)
        if language == TIMED:
            cells["time"] = f"{1000 * (time.process_time() - start) / len(links):.1f}"
        cells[language] = f"{rt.score_links(links[: len(gold)], SHARED / 'gold-links' / f'en-{real}.tsv').aer:.1f}"
    row(name, *cells.values())


def links() -> None:
    heading("error rate", *LANGUAGES, "hu, enciphered", f"CPU ms a pair, {TIMED}")
    error_rates("ours", partial(by_ours, None), LANGUAGES)
    for encoder in (RECOMMENDED_ENCODER, BERT, XLM_R):
        error_rates(
            f"ours with {encoder}", partial(by_ours, encoder), LANGUAGES if encoder == RECOMMENDED_ENCODER else SMALL
        )
    if not find_spec("simalign"):
        print("The package simalign is not installed, so there is no peer to compare with.")
        return
    for model in (BERT, XLM_R):
        error_rates(f"SimAlign with {model}", simalign(model), LANGUAGES)


def main() -> None:
    warnings.simplefilter("ignore", rt.ReorderWarning)
    transformers.logging.set_verbosity_error()
    torch.set_num_threads(1)
    speed()
    links()
