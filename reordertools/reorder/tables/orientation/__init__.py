"""Reordering tables: Moses's own, and those from the reordering graph (Su, Liu, Lü, Mi and Liu).

`_graph.pyx` is their method. `table.py` leads from phrase pairs through `_counting.pyx` and `_scoring.pyx` to a table.

Moses's own types follow its programs, oddities included, and each table is what Moses writes when it trains that
model alone. But Moses sends an `-f` table's phrases to standard output, where ours are in the table.

The paper's Table 1 does not follow from its own rule, because its figure leaves out two phrases and two links. So the
tests check that table on the graph as drawn, and the rule against a list of every path.
"""
