"""The tuple N-gram translation system (Crego, Mariño and de Gispert).

Start with `search/_search.pyx`, their reordered search. The tuples themselves come from `reorder/tuples`.
The paper does not say what the jump limit counts over: here it is a whole line.
"""
