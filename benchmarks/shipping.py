"""What a saved system does with tags, placeholders, options, other syntax, terms and its own corpus"""

import io
import random
import re
import warnings
from collections import Counter
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from xml.etree import ElementTree

import sacrebleu
from markdown_it import MarkdownIt

import reordertools as rt
from benchmarks.measure import KEEP, SHARED, heading, measure, quoted, row
from reordertools.base.formats.spans.tags import parse_tagged
from reordertools.base.io.blocks import read_lines

MESSAGES = SHARED / "corpora" / "messages"
HELP_PARTS = {"train": slice(1200), "dev": slice(1200, 1500), "test": slice(1500, None)}
PRINTF = re.compile(r"%(?:\d+\$|\(\w+\))?[-+#0]*[\d*]*(?:\.[\d*]+)?(?:hh|ll|[hlzjt])?[a-zA-Z]")
OPTION = re.compile(r"(?<![\w-])(?:--\w[\w-]*|-[A-Za-z]\w?)(?![\w-])")
NUMBER = re.compile(r"\d+")
TERMS = 300
# Each is put around two words of a line. It is kept if the translation has the same frame around some text.
FRAMES = {
    "Markdown": ("**@**", "_@_", "[@](a.md)"),
    "reST": (":ref:`@ <a>`", "`@ <https://example.org>`_"),
    "ICU": ("{n, plural, one {# @} other {# @}}",),
    "syntax that has no rule": ("==@==", "\\fB@\\fR", "{b}@{/b}", "^@^", "@ !user", "@ $t(a.b)"),
}


def lines_of(path: Path) -> list[str]:
    return list(read_lines(path))


def saved_system(name: str, corpus: Path, target: str) -> Path:
    work = (KEEP or Path.cwd()) / name
    command = f"reordertools experiment --corpus {quoted(corpus)} --src en --tgt {target} --work {quoted(work)}"
    measure(f"{command} --goal compare --reorder none --tables none")
    return work


def help_corpus(language: str) -> Path:
    (folder := (KEEP or Path.cwd()) / "text" / f"help-{language}").mkdir(parents=True, exist_ok=True)
    for side in ("en", language):
        lines = lines_of(SHARED / "markup" / f"help-{language}.{side}.gz")
        for part, cut in HELP_PARTS.items():
            (folder / f"{part}.{side}").write_text("".join(f"{line}\n" for line in lines[cut]))
    return folder


def share(outcomes: Iterable[bool]) -> str:
    counts = Counter(outcomes)
    return f"{100 * counts[True] / counts.total():.1f} of {counts.total():,}" if counts else ""


def pairs_in(line: str) -> list[tuple[str, str]]:
    text, root = parse_tagged(line)
    return [(tag.opening, text[tag.start : tag.end].strip().casefold()) for tag in root.descendants() if tag.closing]


def is_well_formed(line: str) -> bool:
    with suppress(ElementTree.ParseError):
        return ElementTree.fromstring(f"<line>{line}</line>") is not None
    return False


def tag_figures(translator: rt.Translator, sources: list[str], references: list[str] | None) -> list[str]:
    tagged = [at for at, line in enumerate(sources) if pairs_in(line)]
    ours = translator.translate(sources)
    full = [at for at in tagged if all(text for _, text in pairs_in(sources[at]))]
    figures = [share(not text for at in full for _, text in pairs_in(ours[at]))]
    figures.append(share(is_well_formed(one) for one, line in zip(ours, sources, strict=True) if is_well_formed(line)))
    if not references:
        return [*figures, "", ""]
    texts = {at: parse_tagged(ours[at])[0] for at in tagged}
    wanted = [(at, pair) for at in tagged for pair in pairs_in(references[at]) if has_words(texts[at], pair[1])]
    figures.append(share(pair in pairs_in(ours[at]) for at, pair in wanted))
    without_tags = translator.translate([parse_tagged(sources[at])[0] for at in tagged])
    gold = [[parse_tagged(references[at])[0] for at in tagged]]
    chrf = [sacrebleu.corpus_chrf(lines, gold).score for lines in (without_tags, list(texts.values()))]
    return [*figures, f"{chrf[0] - chrf[1]:.2f}"]


def has_words(text: str, words: str) -> bool:
    return bool(words and re.search(rf"(?<![a-zà-ÿ]){re.escape(words.casefold())}(?![a-zà-ÿ])", text.casefold()))


def has_placeholders(source: str, translation: str) -> bool:
    wanted, found = (PRINTF.findall(line.replace("%%", "")) for line in (source, translation))
    return wanted == found or (all("(" in one or "$" in one for one in wanted) and sorted(wanted) == sorted(found))


def synthetic_glossary(sources: list[str]) -> dict[str, str]:
    """Runs of one to three words from the text that share no word, with translations that no corpus has."""
    chance, terms, used = random.Random(1), {}, set()
    runs = [run.split() for line in sources for run in re.findall(r"(?<!\S)[a-z]{3,}(?: [a-z]{3,}){0,2}(?!\S)", line)]
    for words in chance.sample(runs, len(runs)):
        if used.isdisjoint(words := words[: chance.randint(1, 3)]) and len(terms) < TERMS:
            used.update(words)
            terms[" ".join(words)] = " ".join(f"zq{word[::-1]}" for word in words[:2])
    return terms


def message_figures(work: Path) -> dict[str, str]:
    sources, translator = lines_of(MESSAGES / "test.en.gz"), rt.Translator(work, exact_matches=False)
    pairs = list(zip(sources, translator.translate(sources), strict=True))
    terms = synthetic_glossary(sources)
    with_terms = rt.Translator(work, glossary=list(map("\t".join, terms.items()))).translate(sources)
    corpus = [lines_of(MESSAGES / f"train.{side}.gz") for side in ("en", "es")]
    own = set(zip(*corpus, strict=True))
    return {
        "lines with all placeholders, in order": share(has_placeholders(*x) for x in pairs if PRINTF.search(x[0])),
        "options unchanged": share(one in OPTION.findall(ours) for line, ours in pairs for one in OPTION.findall(line)),
        "numbers unchanged": share(one in NUMBER.findall(ours) for line, ours in pairs for one in NUMBER.findall(line)),
        "lines with their edges and runs of spaces": share(
            runs == re.findall(r"^\s+|\s\s+|\s+$", ours)
            for line, ours in pairs
            if (runs := re.findall(r"^\s+|\s\s+|\s+$", line))
        ),
        "terms with their translation": share(
            has_words(ours, terms[term])
            for line, ours in zip(sources, with_terms, strict=True)
            for term in terms
            if re.search(rf"(?i)(?<!\S){term}(?![\w/=])", line)
        ),
        "corpus lines with a translation of their own": share(
            pair in own for pair in zip(corpus[0], rt.Translator(work).translate(corpus[0]), strict=True)
        ),
    }


def syntax_figures(translator: rt.Translator, name: str) -> list[str]:
    """Add synthetic syntax to the test lines that have only words."""
    chance, sources, patterns = random.Random(1), [], []
    for line in lines_of(MESSAGES / "test.en.gz"):
        if re.fullmatch(r"[A-Za-z]+(?: [A-Za-z]+){2,}\.?", line):
            words, frame = line.split(), chance.choice(FRAMES[name])
            at = chance.randrange(len(words) - 2)
            words[at : at + 2] = [frame.replace("@", " ".join(words[at : at + 2]))]
            sources.append(" ".join(words))
            patterns.append(re.escape(frame.replace("# @", "@")).replace("@", r".*\w.*"))
    stats = translator.translate_file(sources, output := io.StringIO())
    ours, markdown = output.getvalue().splitlines(), MarkdownIt()
    kept = (
        bool(re.search(pattern, one)) and markdown.render(one).count("<") == markdown.render(line).count("<")
        for pattern, line, one in zip(patterns, sources, ours, strict=True)
    )
    return [share(kept), str(stats.split), str(stats.untranslated)]


def main() -> None:
    warnings.simplefilter("ignore", rt.ReorderWarning)
    corpora = {"messages": (MESSAGES, "es"), **{f"help-{name}": (help_corpus(name), name) for name in ("de", "ja")}}
    works = {name: saved_system(name, folder / "train", language) for name, (folder, language) in corpora.items()}
    heading("messages", "per cent")
    for name, figure in message_figures(works["messages"]).items():
        row(name, figure)
    heading("added syntax", "kept", "lines in parts", "lines left untranslated")
    for name in FRAMES:
        row(name, *syntax_figures(rt.Translator(works["messages"], exact_matches=False), name))
    heading("system, on help pages", "empty pairs", "well formed", "around the right words", "chrF that tags cost")
    for name, (folder, language) in corpora.items():
        folder = corpora["help-de"][0] if language == "es" else folder
        references = None if language == "es" else lines_of(folder / f"test.{language}")
        translator = rt.Translator(works[name], exact_matches=False)
        row(name, *tag_figures(translator, lines_of(folder / "test.en"), references))
