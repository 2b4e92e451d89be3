"""A treebank's counts as rules that a linguist can read."""

from collections.abc import Iterator

from reordertools.preorder.borrowed.counts import HEAD, SURE, Label, Pair, Shares

_LEAST_SEEN = 5
_LEGEND = (
    f"# A < B: under one head, A comes before B. A ~ B: neither order has over {SURE:.0%}, so the pair is left open.",
    "# An indented line is a narrower case that differs. Relations and tags are Universal Dependencies'.",
    f"# Each line ends with the pairs in that order, and all pairs. Cases with under {_LEAST_SEEN} are not shown.",
)


def rule_lines(shares: Shares) -> Iterator[str]:
    """Heads and their dependents, then two dependents; of each, the commonest first."""
    yield from _LEGEND
    narrower: dict[Pair, list[Pair]] = {}
    for case in sorted(shares.by_case, key=lambda case: (-shares.seen(case), case)):
        if shares.seen(case) >= _LEAST_SEEN and case == _usual_way(shares, case):
            narrower.setdefault(_usual_way(shares, case.cases()[0]), []).append(case)
    for has_head, title in ((True, "A head and a dependent"), (False, "Two dependents")):
        yield from ("", f"# {title}")
        for general, cases in narrower.items():
            if general.first != general.second and (Label(HEAD) in general) == has_head:
                yield _line(shares, general)
                yield from (f"    {_line(shares, case)}" for case in cases if _differs(shares, case))


def _usual_way(shares: Shares, case: Pair) -> Pair:
    return max(case, case.swapped(), key=lambda way: (shares.of(way), way))


def _differs(shares: Shares, case: Pair) -> bool:
    """From the next wider case, in what is done with the pair."""
    cases = case.cases()
    level = cases.index(case)
    return level > 0 and _verdict(shares, cases[level - 1]) != _verdict(shares, case)


def _verdict(shares: Shares, case: Pair) -> tuple[bool, bool]:
    gain = shares.gain_of_swap(case)
    return gain < 0, gain > 0


def _line(shares: Shares, case: Pair) -> str:
    sign = "<" if shares.gain_of_swap(case) else "~"
    rule = f"{_name(case.first)} {sign} {_name(case.second)}"
    if case.head_class:
        rule += f", if the head is {case.head_class}"
    return f"{rule:<52} {shares.by_case[case]} of {shares.seen(case)}"


def _name(label: Label) -> str:
    return f"{label.relation} ({label.tag})" if label.tag else label.relation
