"""Word order borrowed from a treebank of the target language.

Start with `counts.py`, which says whether the treebank is *sure* of two items' order or leaves it *open*.
`model.py` reorders a tree to agree with the sure pairs, and has these rules for the rest:

- If two dependents both move to the other side of their head, the smaller one goes nearer to it.
- If only one does, it goes next to the head, but outside the head's own modifiers. So `the red house [in Kyoto]`
  becomes `[Kyoto in] the red house`.
- A phrase before the subject stays there, if the treebank has that order in over 3% of such cases.
- A preposition that moves behind its noun also passes the nouns joined to it: `[Kyoto and Nara] in`.

The constants were chosen on the first 300 sentences of Parallel UD, on two dev sets and on 600 training pairs.
"""
