import html
import json
import os
import re
import shutil
import subprocess
from collections import Counter
from xml.etree import ElementTree

import pytest
from support import DATA, EXAMPLES, as_lines, as_links, conllu, lines_from, refusal, run, shuffled_pairs, stream

import reordertools as rt
from reordertools.base.formats._links import parse_links
from reordertools.base.io.blocks import Block
from reordertools.reorder.tables.orientation.graph import ReorderingGraph, links_between, with_ends
from reordertools.reorder.tables.phrases._pairs import phrase_spans

SENTENCES = {
    "markup": ["<script>alert(1)</script>", "</text>", "&amp;", '"><img', "src=x>", "\x1b[2J", "]]>"],
    "japanese": ["私", "は", "テニス", "部員", "で", "す", "。"],
    "hebrew": ["אנחנו", "חייבים", "לטפל", "בבעיה", "הזאת", "היום", "."],
    "long": [word for n in range(12) for word in ("de", f"MINISTERS{n}", "moeten", "wmwmwm", "aanpakken")],
}
# Run in a copy of the page: what the browser built, and which words overlap or fall outside their picture.
PROBE = """<script>
const faults = [];
for (const svg of document.querySelectorAll("svg")) {
  const frame = svg.getBoundingClientRect();
  const texts = [...svg.querySelectorAll("text:not([transform]):not([paint-order])")].filter(t => t.textContent);
  const boxes = texts.map(text => text.getBoundingClientRect());
  boxes.forEach((a, i) => {
    if (a.left < frame.left - 1 || a.right > frame.right + 1) faults.push("outside: " + texts[i].textContent);
    boxes.slice(0, i).forEach(b => {
      const touch = a.left < b.right - 1 && b.left < a.right - 1 && Math.abs(a.top - b.top) < 7;
      if (touch) faults.push("overlap: " + texts[i].textContent);
    });
  });
}
const found = {faults, active: document.querySelectorAll("script, img").length - 1, text: document.body.innerText,
  pictures: document.querySelectorAll("svg").length, widens: document.documentElement.scrollWidth > innerWidth};
document.body.replaceChildren(Object.assign(document.createElement("pre"), {textContent: JSON.stringify(found)}));
</script>"""


def sentence_page(words, format="html"):
    count = len(words)
    tree = conllu(
        [count - 2 if at % 3 == 1 or at == count - 1 else at + 1 for at in range(count - 2)] + [-1, count - 2],
        words=words,
    )
    links = " ".join(f"{at}-{at ^ 1 if at % 6 < 2 and at + 1 < count else at}" for at in range(count - count % 2))
    corpus = rt.AlignedCorpus(source=stream(" ".join(words)), target=stream(" ".join(words)), links=stream(links))
    files = {"trees": stream(tree), "gold": stream("0-0 1p1\n")}
    return "\n".join(lines_from(rt.show, corpus, **files, model="full", format=format, max_phrase_length=3))


def report_page():
    reference = list(SENTENCES.values())
    turned = [words[3:] + words[:3] for words in reference]
    orders = [[*range(3, len(words)), 0, 1, 2] for words in reference]
    systems = [stream(as_lines(text)) for text in (turned[:3] + reference[3:], reference[:3] + turned[3:])]
    page = stream("")
    rt.compare_translations(
        systems, [stream(as_lines(reference))], names=["<img src=x>", "after"], html=page, tokenize="none",
        source=stream(as_lines(reference)), orders=[stream(as_lines(map(sorted, orders))), stream(as_lines(orders))],
    )  # fmt: skip
    return page.getvalue().decode()


def test_orders_of_another_text_are_refused_only_where_the_report_shows_them():
    def compare(**report):
        text = ["a b c d"]
        return rt.compare_translations([text], [text], source=text, orders=[["0 1"]], resamples=10, **report)

    assert compare().systems[0].bleu == pytest.approx(100)
    with pytest.raises(rt.InputError):
        compare(html=stream(""))


def test_the_terminal_shows_figure_1_with_its_distances():
    text = run("show", "--model", "full", EXAMPLES / "test.nl.conllu").out
    assert re.findall(r"SHD² = (\d+)", text) == ["27", "7"]
    assert re.findall(r"aanpakken +(\d+)", text) == ["26", "6"]
    assert re.findall(r" ([-+]\d)", text) == ["-4", "-3", "-1", "-1", "-2", "-1", "-1", "+1"]


def test_the_terminal_shows_tuples_and_the_graph():
    text = run("show", "--line", 2, input="a\tx\t0-0\na b\ty x\t0-1 1-0\n").out
    assert "0  a  · ●\n1  b  ● ·\n" in text
    assert re.search(r"1 +b +y +1 +1 +S 3\n", text)
    assert "3 phrase pairs, 2 paths" in text
    assert "has only 1 line" in refusal("show", "--line", 2, input="a\tx\t0-0\n")


def test_tokens_stay_text_in_svg_and_in_the_terminal():
    svg = ElementTree.fromstring(sentence_page(SENTENCES["markup"], "svg"))
    assert {element.tag.split("}")[1] for element in svg.iter()} == {
        "svg",
        "title",
        "g",
        "text",
        "path",
        "rect",
        "circle",
    }
    assert {"<script>alert(1)</script>", "&amp;", "\\x1b[2J"} <= {element.text for element in svg.iter()}
    assert "\x1b" not in sentence_page(SENTENCES["markup"], "text")


def test_right_to_left_text_starts_on_the_right():
    svg = ElementTree.fromstring(sentence_page(SENTENCES["hebrew"], "svg"))
    first, second = (next(float(e.get("x")) for e in svg.iter() if e.text == word) for word in SENTENCES["hebrew"][:2])
    assert first > second


@pytest.mark.parametrize("page", [*SENTENCES, "report"])
def test_a_browser_shows_every_word_clear_of_the_others(page, tmp_path):
    browser = next(filter(None, map(shutil.which, ("chromium", "chromium-browser", "google-chrome"))), None)
    if not browser:
        pytest.skip("Chromium is not installed")
    source = report_page() if page == "report" else sentence_page(SENTENCES[page])
    # Without its own ban on scripts, so that markup from a token would run here.
    (tmp_path / "page.html").write_text(
        source.replace("Content-Security-Policy", "x").replace("</body>", PROBE + "</body>")
    )
    flags = "headless disable-gpu disable-quic no-first-run disable-background-networking disable-component-update"
    flags += " disable-sync dump-dom window-size=1200,900" + " no-sandbox" * (os.geteuid() == 0)
    arguments = [
        *(f"--{flag}" for flag in flags.split()),
        f"--user-data-dir={tmp_path}/profile",
        tmp_path / "page.html",
    ]
    dom = subprocess.run([browser, *arguments], capture_output=True, text=True, timeout=120, check=True).stdout
    found = json.loads(html.unescape(re.search(r"<pre>(.*)</pre>", dom, re.DOTALL)[1]))
    assert (found["faults"], found["active"], found["widens"]) == ([], 0, False)
    assert found["pictures"] >= 4
    assert SENTENCES["markup" if page == "report" else page][0] in found["text"]


def test_the_format_follows_the_name(tmp_path):
    trees = EXAMPLES / "test.nl.conllu"
    for name, opening in (("a.SVG", "<svg"), ("a.htm", "<!DOCTYPE"), ("a.txt", "Before")):
        rt.show(trees=trees, output=tmp_path / name)
        assert (tmp_path / name).read_text().startswith(opening)
    assert "cannot write png" in run("show", trees, "-o", tmp_path / "a.png", status=2).err
    assert not (tmp_path / "a.png").exists()


@pytest.mark.parametrize("form", ["text", "source", "corpus", "no heads"])
def test_a_model_without_trees_is_drawn_before_and_after(form):
    model, words = DATA / "preorderer-v1-text.model", ["wij", "moeten", "dit", "probleem", "aanpakken", "."]
    text = " ".join(words)
    corpus = {
        "text": {"file": [text]},
        "source": {"source": [text]},
        "corpus": {"file": [f"{text}\tx\t0-0"]},
        "no heads": {"file": stream(conllu([-1] * 6, words=words).replace("\t0\t", "\t_\t"))},
    }
    rows = [line.split() for line in lines_from(rt.show, rt.AlignedCorpus(**corpus[form]), model=model)[2:8]]
    assert [row[1] for row in rows] == words
    assert [row[2] for row in rows] == lines_from(rt.reorder_source, [text], model=model)[0].split() != words


def test_the_best_path_is_the_best_of_all_paths():
    for source, target, links in shuffled_pairs(3, 40):
        lengths, parsed = (len(source), len(target)), parse_links(Block.of(as_links([links]).splitlines()))
        nodes = with_ends(phrase_spans(parsed, 0, *lengths, 3), *lengths)
        graph = ReorderingGraph(nodes, links_between(nodes))
        paths, whole = [[nodes[0]]], []
        while paths:
            whole += [path for path in paths if path[-1] == nodes[-1]]
            paths = [[*path, after] for path in paths for before, after in graph.links if before == path[-1]]
        uses = Counter(node for path in whole for node in path)
        worth = [sum(uses[node] * (node.target_end - node.target_start + 1) for node in path) for path in whole]
        best = graph.best_paths(3)
        assert worth[whole.index(best[0])] == max(worth)
        assert len({whole.index(path) for path in best}) == len(best)


def test_a_large_graph_has_a_legend_and_mostly_faint_links():
    svg = ElementTree.fromstring(sentence_page(SENTENCES["long"], "svg"))
    widths = Counter(element.get("stroke-width") for element in svg.iter() if element.get("stroke-opacity"))
    assert 0 < widths["2"] < widths["1"]
    assert any("Faint: the rest" in (element.text or "") for element in svg.iter())


def over_gold(gold, **options):
    corpus = rt.AlignedCorpus(file=stream("a\tx\t0-0\nde wet\tthe new law\t0-0 1-1 0-1\n"))
    return lines_from(rt.show, corpus, gold=stream(f"\n{gold}\n"), line=2, views=["gold"], **options)


def test_links_are_drawn_over_gold_links():
    rows = [line.split() for line in over_gold("1-1 2p2 2-3 1?3", gold_from_one=True)]
    assert rows[2:4] == [["0", "de", "●", "x", "?"], ["1", "wet", "·", "●", "□"]]
    svg = ElementTree.fromstring(over_gold("0-0 1p1 1-2 0?2", format="svg")[0])
    cells, dots = ([shape.get("fill") for shape in svg.findall(f".//{{*}}g/{{*}}{tag}")] for tag in ("rect", "circle"))
    assert cells[0] == cells[3] != cells[1] == cells[2]
    assert dots[0] == dots[2] != dots[1]


def test_a_gold_link_outside_its_sentence_is_refused():
    with pytest.raises(rt.InputError, match=r":2: the gold link 2-3 is out of range .* pass --gold-from-one"):
        over_gold("1-1 2-3")


def test_a_borrowed_order_is_drawn_under_its_own_name():
    drawn = run("show", "--model", DATA / "borrowed-v1.model", EXAMPLES / "test.nl.conllu").out
    assert ("After the borrowed model" in drawn, "learned" in drawn) == (True, False)
