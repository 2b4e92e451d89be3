"""A learned preorderer: a small network says which word pairs should swap, and a BTG search obeys it best."""
