"""Language models of de-en's English side, beside KenLM's"""

from pathlib import Path

from benchmarks.measure import Corpus, fastest, heading, peer, quoted, ratio, row


def scores(path: str) -> dict[tuple[str, int], float]:
    rows = (line.split("\t") for line in Path(path).read_text().splitlines() if "\t" in line)
    return {(cells[1], column): float(cells[column]) for cells in rows for column in range(0, len(cells), 2)}


def main() -> None:
    moses, text = peer("MOSES"), Corpus.named("de-en").target
    heading("order", "`reorder-lm`, wall s", "`lmplz`", "ratio", "largest difference")
    for order in (6, 3, 4):
        ours, theirs, difference = fastest(f"reorder-lm --order {order} {quoted(text)} > ours").wall, None, ""
        if moses:
            theirs = fastest(f"{moses}/bin/lmplz -o {order} -S 200M -T . < {quoted(text)} > theirs").wall
            one, other = scores("ours"), scores("theirs")
            same = one.keys() == other.keys()
            difference = f"{max(abs(one[key] - other[key]) for key in one):.0e}" if same else "other n-grams"
        row(order, ours, theirs or "", ratio(theirs, ours), difference)
