"""Source reordering: SHD², the Collins rules and learned models."""
