"""The six clause-restructuring rules of Collins, Koehn and Kučerová (2005), over UD trees of German and Dutch.

UD has no verb phrase or finite head, so a clause is a word with its dependents, and its finite verb is found
among that word and its auxiliaries: by morphological features where the tree has them, and else by position.
"""

from collections.abc import Sequence

from reordertools.base.formats._orders import Orders
from reordertools.base.formats.trees._conllu import Trees
from reordertools.base.formats.trees.conllu import Token, tokens_of
from .source_model import SourceModel

_NEGATIONS = {"nicht", "niet"}
_INFINITIVE_MARKERS = {"zu", "te"}
_INFINITIVE_OPENERS = {"um", "om", "ohne", "zonder", "anstatt", "statt"}
_PARTICLES = {"compound:prt", "svp", "prt"}
_RELATIVE_WORDS = {
    *("der", "die", "das", "dem", "den", "denen", "dessen", "deren", "was", "wer", "wen", "wem", "wo", "wie"),
    *("welche", "welcher", "welches", "welchem", "welchen", "warum", "wann", "dat", "wat", "welke", "hoe"),
}
_RELATIVE_STARTS = ("waar", "wor", "wob", "wod", "wom", "wov", "wof", "wog", "woh", "woz")
_SUBORDINATE = {"acl", "ccomp", "advcl", "csubj"}
_CLAUSE_EDGES = {"conj", "parataxis"}


class CollinsRules(SourceModel):
    name = "collins"

    def order_trees(self, trees: Trees, factor: int | None) -> Orders:
        return Orders(collins_order(tokens_of(trees, sentence, factor)) for sentence in range(len(trees)))


def collins_order(tree: Sequence[Token]) -> list[int]:
    children: list[list[int]] = [[] for _ in range(len(tree) + 1)]  # the last holds the roots
    for position, token in enumerate(tree):
        children[token.head].append(position)
    sentence = _Sentence(tree, children)
    order, pending = [], [(root, False) for root in reversed(children[-1])]
    while pending:
        node, is_word = pending.pop()
        if is_word or not children[node]:
            order.append(node)
        else:
            pending += [(item, item == node) for item in reversed(sentence.items_of(node))]
    return order


class _Sentence:
    def __init__(self, tree: Sequence[Token], children: list[list[int]]) -> None:
        self._tree = tree
        self._children = children
        self._relations = [token.relation.partition(":")[0] for token in tree]

    def items_of(self, node: int) -> list[int]:
        """The node and its children, in their new order."""
        items = sorted([node, *self._children[node]])
        verbs = [item for item in items if self._is_verb_of(node, item)]
        if not verbs:
            return items
        marker = self._child(node, {"mark", "aux"}, _INFINITIVE_MARKERS)
        marker = None if marker in verbs else marker
        complementiser = self._complementiser(node, verbs)
        subject = self._child(node, {"nsubj", "csubj"})
        subject = self._child(node, {"expl"}, {"es", "het"}) if subject is None else subject
        finite = self._finite(node, verbs, complementiser, marker, subject)
        # The finite verb, then the others as English has them: auxiliaries before the verb that they help.
        others = sorted((verb for verb in verbs if verb != finite), key=lambda verb: (verb == node, self._rank(verb)))
        particles = [child for child in self._children[node] if self._tree[child].relation in _PARTICLES]

        if finite is None:  # 1: the verb to the front of its verb phrase
            front = [*_listed(marker), *others]
            items = _after(items, self._phrase_start(items, front, complementiser, subject), front)
        else:
            if complementiser is not None:  # 2: the verb right after the complementiser
                items = _after(items, complementiser, [finite])
            elif subject is not None and self._is_verb_final(items, verbs, subject):
                items = _after(items, subject, [finite])
            if subject is not None and subject != complementiser and self._relations[subject] != "csubj":
                items = _before(items, finite, [subject])  # 3: the subject right before the verb
            # 1 and 5: participles and infinitives right after the finite verb
            infinitives = [child for child in self._children[node] if self._is_bare_infinitive(child)]
            items = _after(items, finite, [*(_listed(marker) if others else []), *others, *infinitives])
            # 6: negation right after the finite verb
            items = _after(items, finite, _listed(self._child(node, {"advmod", "neg"}, _NEGATIONS)))
        # 4: a separable particle right before its verb; done last, so that it follows the verb's other moves
        return _before(items, node, particles) if node in verbs else items

    def _is_verb_of(self, node: int, item: int) -> bool:
        if item == node:
            return self._tree[item].tag in ("VERB", "AUX") and self._relations[item] not in ("aux", "cop", "amod")
        return self._relations[item] in ("aux", "auxpass", "cop") and self._tree[item].tag in ("VERB", "AUX")

    def _is_bare_infinitive(self, child: int) -> bool:
        is_complement = self._relations[child] == "xcomp" and self._tree[child].tag == "VERB"
        return is_complement and self._child(child, {"mark", "aux"}, _INFINITIVE_MARKERS) is None

    def _word(self, position: int) -> str:
        return self._tree[position].form.lower()

    def _child(self, node: int, relations: set[str], words: set[str] | None = None) -> int | None:
        found = (child for child in self._children[node] if self._relations[child] in relations)
        return next((child for child in found if words is None or self._word(child) in words), None)

    def _complementiser(self, node: int, verbs: list[int]) -> int | None:
        """The last conjunction before the verbs, or else an opening phrase with a relative word."""
        before = [child for child in self._children[node] if child < verbs[0]]
        marks = [c for c in before if self._relations[c] == "mark" and self._word(c) not in _INFINITIVE_MARKERS]
        if marks:
            return marks[-1]
        opening = next((child for child in before if self._relations[child] not in ("punct", "cc")), None)
        if opening is None or self._relations[node] not in _SUBORDINATE:
            return None
        in_relative_clause = self._relations[node] == "acl"
        for word in (opening, *self._children[opening]):
            token, form = self._tree[word], self._word(word)
            if "PronType=" in token.features:
                if "Rel" in token.features or "Int" in token.features:
                    return opening
            elif form in _RELATIVE_WORDS or form.startswith(_RELATIVE_STARTS):
                asks = form[0] in "wh" and token.tag not in ("NOUN", "PROPN")
                if asks or (in_relative_clause and (word == opening or form in ("dessen", "deren"))):
                    return opening
        return None

    def _finite(
        self, node: int, verbs: list[int], complementiser: int | None, marker: int | None, subject: int | None
    ) -> int | None:
        if any("VerbForm=" in self._tree[verb].features for verb in verbs):
            return next((verb for verb in verbs if "VerbForm=Fin" in self._tree[verb].features), None)
        opens_infinitive = complementiser is not None and self._word(complementiser) in _INFINITIVE_OPENERS
        if subject is None and (marker is not None or opens_infinitive or self._relations[node] == "xcomp"):
            return None
        helpers = [verb for verb in verbs if verb != node]
        return min(helpers, key=self._rank) if helpers else node

    def _rank(self, verb: int) -> int:
        """Auxiliaries before their word rank from the left, as in Dutch; later ones from the right, as in German."""
        return verb if verb < self._tree[verb].head else 2 * len(self._tree) - verb

    def _is_verb_final(self, items: list[int], verbs: list[int], subject: int) -> bool:
        """A clause joined to a subordinate one has its word order, but no complementiser of its own."""
        between = [item for item in items if subject < item < verbs[0] and self._relations[item] != "punct"]
        return bool(between) and self._relations[self._tree[subject].head] in _SUBORDINATE | _CLAUSE_EDGES

    def _phrase_start(self, items: list[int], verbs: list[int], *outside: int | None) -> int | None:
        """The item after which a verb phrase begins; None if it begins with the first."""
        first_verb = min(verbs)
        edges = (item for item in items if item in outside or self._relations[item] in ("punct", "cc"))
        return max((item for item in edges if item < first_verb), default=None)


def _listed(item: int | None) -> list[int]:
    return [] if item is None else [item]


def _before(items: list[int], anchor: int, moved: list[int]) -> list[int]:
    return _after(items[::-1], anchor, moved[::-1])[::-1]


def _after(items: list[int], anchor: int | None, moved: list[int]) -> list[int]:
    """With no anchor, to the front."""
    taken = set(moved)
    rest = [item for item in items if item not in taken]
    place = 0 if anchor is None else rest.index(anchor) + 1
    return [*rest[:place], *moved, *rest[place:]]
