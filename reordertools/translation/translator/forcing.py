"""Making sure that a translation has each of its forced words once."""

from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from reordertools.base.formats.subwords import JOINER
from reordertools.translation.interfaces import Forced


@dataclass(slots=True)
class TargetWord:
    token: str
    sources: list[int]  # the positions of the source words that gave it
    is_forced: bool = False  # then it stands for all the tokens of its stretch, and is linked to just that


def with_each_once(words: list[TargetWord], forced: Sequence[Forced]) -> list[TargetWord]:
    """A stretch whose tokens the decoder did not write takes the place of what it did write for it."""
    targets = _targets_by_source(words)
    places = _places(words, forced, targets)
    taken = {at for number, start in places.items() for at in range(start, start + len(forced[number].tokens))}
    slots = [[] if at in taken else [word] for at, word in enumerate(words)] + [[]]
    for number, (first, end, tokens, _) in enumerate(forced):
        word = TargetWord(" ".join(tokens), list(range(first, end)), is_forced=True)
        if (start := places.get(number)) is not None:
            word.token = " ".join(one.token for one in words[start : start + len(tokens)])
            slots[start].append(word)
            continue
        linked = sorted({at for source in word.sources for at in targets[source]})
        replaced = [at for at in linked if at not in taken and set(words[at].sources) <= set(word.sources)]
        for at in replaced:
            slots[at] = [one for one in slots[at] if one is not words[at]]
        before = (max(targets[source]) for source in range(first - 1, -1, -1) if targets[source])
        if (after := next(iter(replaced or linked or before), None)) is None:
            slots[-1].append(word)
        else:
            slots[after].append(word)
    return [word for slot in [slots[-1], *slots[:-1]] for word in slot]


def _targets_by_source(words: Sequence[TargetWord]) -> defaultdict[int, list[int]]:
    targets = defaultdict(list)
    for at, word in enumerate(words):
        for source in word.sources:
            targets[source].append(at)
    return targets


def _places(words: Sequence[TargetWord], forced: Sequence[Forced], targets: Mapping[int, list[int]]) -> dict[int, int]:
    """Where each stretch's tokens start, by its number. Its links are asked first, since two may be spelt alike."""
    texts: list[str | None] = [word.token.strip(JOINER) for word in words]
    wanted = [[token.strip(JOINER) for token in one.tokens] for one in forced]
    places = {}

    def claim(number: int, start: int) -> bool:
        size = len(wanted[number])
        if is_there := start >= 0 and texts[start : start + size] == wanted[number]:
            places[number], texts[start : start + size] = start, [None] * size
        return is_there

    for number, one in enumerate(forced):
        linked = sorted({at for source in range(one.first, one.end) for at in targets[source]})
        any(claim(number, at - back) for at in linked for back in range(len(one.tokens)))
    free: defaultdict[str | None, deque[int]] = defaultdict(deque)
    for at, text in enumerate(texts if len(places) < len(forced) else ()):
        free[text].append(at)
    for number, tokens in enumerate(wanted):
        while number not in places and free[tokens[0]]:
            claim(number, free[tokens[0]].popleft())
    return places
