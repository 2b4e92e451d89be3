"""The built-in word aligner: alignment by agreement (Liang, Taskar and Klein), with He's word-dependent jumps.

Start with `aligning.py`, which runs the rounds of training. `_agreement.pyx` is the E-step, with the forward-backward
algorithm in `_hmm.pyx`, and `model.py` is the M-step. One set of constants serves all languages; it was chosen for the
lowest alignment error rate on the gold links in docs/results/links.md.
"""
