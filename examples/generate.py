"""Writes the synthetic Dutch-English sample in this folder: `python examples/generate.py`."""

from pathlib import Path

from grammar import Grammar, Phrase, Word, first_figure

SIZES = {"test": 100, "dev": 60, "train": 800}
LONGEST = 25  # Dutch words


def links_of(sentence: Phrase) -> list[tuple[int, int]]:
    owners = [word for word in sentence.english for _ in word.english.split()]
    linked = [word if word.english else word.head for word in sentence.dutch]
    return [(i, j) for j, owner in enumerate(owners) for i, word in enumerate(linked) if word is owner]


def conllu(words: list[Word]) -> str:
    numbers = {None: 0} | {word: number for number, word in enumerate(words, 1)}
    return "".join(
        f"{numbers[w]}\t{w.dutch}\t_\t{w.tag}\t_\t{w.features}\t{numbers[w.head]}\t{w.relation}\t_\t_\n" for w in words
    )


def giza(number: int, listed: list[str], plain: list[str], partners: dict[int, int]) -> str:
    """`partners` gives each plain word its one listed word."""
    places = ("".join(f"{j + 1} " for j in sorted(partners) if partners[j] == i) for i in range(len(listed)))
    return (
        f"# Sentence pair ({number}) source length {len(listed)} target length {len(plain)} alignment score : 1\n"
        f"{' '.join(plain)}\nNULL ({{ }}) " + " ".join(f"{w} ({{ {p}}})" for w, p in zip(listed, places, strict=True))
    )


def sentences() -> list[Phrase]:
    """No Dutch sentence comes twice, so none of the test set is trained on."""
    grammar, distinct = Grammar(seed=1), {}
    sentence = first_figure()
    while len(distinct) < sum(SIZES.values()):
        if len(sentence.dutch) <= LONGEST:
            distinct.setdefault(tuple(word.dutch for word in sentence.dutch), sentence)
        sentence = grammar.sentence()
    return list(distinct.values())


def files() -> dict[str, str]:
    texts: dict[str, str] = {}
    unused = iter(sentences())
    for part, size in SIZES.items():
        for number in range(1, size + 1):
            sentence = next(unused)
            source, links = [word.dutch for word in sentence.dutch], links_of(sentence)
            target = " ".join(word.english for word in sentence.english).split()
            records = {
                f"{part}.nl": " ".join(source),
                f"{part}.en": " ".join(target),
                f"{part}.links": " ".join(f"{i}-{j}" for i, j in links),
                f"{part}.nl.conllu": conllu(sentence.dutch),
            }
            if part == "test":
                records["en-nl.A3.final"] = giza(number, source, target, {j: i for i, j in reversed(links)})
                records["nl-en.A3.final"] = giza(number, target, source, dict(links))
            for name, record in records.items():
                texts[name] = f"{texts.get(name, '')}{record}\n"
    return texts


if __name__ == "__main__":
    for name, text in files().items():
        Path(__file__).with_name(name).write_text(text, encoding="utf-8")
