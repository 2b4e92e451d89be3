"""Source reordering: SHD², the Collins rules, learned models and the Stanza adapter."""
