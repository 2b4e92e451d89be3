"""The built-in word aligner: alignment by agreement (Liang, Taskar and Klein), with He's word-dependent jumps.

Start at `training.py`, which runs the rounds. `_agreement.pyx` is one round's work on a batch of pairs, and
`_hmm.pyx` the forward-backward inside it. `model.py` turns a round's counts into the next one's weights.

There is one set of constants for all languages, chosen for the least error on the human links in
docs/results/links.md.
"""
