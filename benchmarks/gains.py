"""What the learned order gains in BLEU, from the text alone"""

from pathlib import Path

from benchmarks.experiments import experiment, text_alone
from benchmarks.measure import heading, peer, row
from reordertools.base.options import RECOMMENDED_ENCODER


def gain(corpus: str | Path, source: str, target: str, moses: str | None = None, encoder: bool = False) -> None:
    decoder, flags = ("Moses", f"--moses {moses}") if moses else ("built-in", "")
    work = f"{Path(corpus).name}-{source}-{target}-{decoder}{'-encoder' * encoder}"
    flags += f" --encoder {RECOMMENDED_ENCODER}" * encoder
    baseline, learned = experiment(work, corpus, source, target, f"--reorder learned {flags}").values()
    row(f"{source} to {target}", decoder, baseline, learned, learned.score - baseline.score, learned.p)


def main() -> None:
    moses = peer("MOSES")
    heading("languages", "decoder", "baseline", "learned", "gain", "p")
    if moses:
        gain(text_alone("en-ja"), "en", "ja", moses)
    gain(text_alone("en-ja"), "en", "ja")
    gain(text_alone("de-en"), "de", "en")
    gain("kftt/raw", "en", "ja")
    gain("tr-en", "en", "tr")
    gain("tr-en", "tr", "en")
    gain("chr-en", "chr", "en")
    heading("with the encoder", "decoder", "baseline", "learned", "gain", "p")
    if moses:
        gain(text_alone("nl-en"), "nl", "en", moses, encoder=True)
    gain("kftt/raw", "en", "ja", encoder=True)
    gain("tr-en", "en", "tr", encoder=True)
    gain("tr-en", "tr", "en", encoder=True)
