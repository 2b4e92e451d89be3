"""Tokens and back in 128 languages, and the time to tokenise"""

import shutil
import sys
import unicodedata
from pathlib import Path

from sacremoses import MosesDetokenizer, MosesTokenizer

import reordertools as rt
from benchmarks.measure import SHARED, fastest, heading, ratio, row
from reordertools.base.io.blocks import read_lines
from reordertools.text.corpora.languages import language_code

TIMED = ("eng", "rus", "hin", "yor", "tha")
COPIES = 100


def there_and_back(lines: list[str], language: str, reversible: bool) -> list[str]:
    rt.tokenize(lines, "tokens", lang=language, reversible=reversible, jobs=1)
    rt.tokenize("tokens", "text", lang=language, reversible=reversible, undo=True, jobs=1)
    return list(read_lines("text"))


def main() -> None:
    texts = {path.name.split(".")[0]: list(read_lines(path)) for path in (SHARED / "languages").glob("*.txt.gz")}
    same = [0, 0, 0]
    for name, lines in texts.items():
        language = language_code(name) or name
        wanted = [" ".join(unicodedata.normalize("NFC", line).split()) for line in lines]
        split, join = MosesTokenizer(language).tokenize, MosesDetokenizer(language).detokenize
        ways = [join(split(line)) for line in wanted], *(there_and_back(lines, language, way) for way in (False, True))
        same = [count + sum(map(str.__eq__, got, wanted)) for count, got in zip(same, ways, strict=True)]
    heading("lines that come back, %: sacremoses", "plain", "reversible")
    row(*(100 * count / sum(map(len, texts.values())) for count in same))
    sacremoses = shutil.which("sacremoses", path=Path(sys.executable).parent)
    heading("language", "`sacremoses tokenize`, CPU s", "plain, times as fast", "reversible")
    for name in TIMED:
        Path("text").write_text("\n".join(texts[name] * COPIES) + "\n", encoding="utf-8")
        theirs = fastest(f"{sacremoses} -q -l {language_code(name)} tokenize < text > tokens").cpu
        ours = (
            fastest(f"reorder-tokenize -j 1 --lang {name} {flag} text > tokens").cpu for flag in ("", "--reversible")
        )
        row(name, theirs, *(ratio(theirs, cpu) for cpu in ours))
