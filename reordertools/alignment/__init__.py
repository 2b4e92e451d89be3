"""Word links: the built-in aligner, the eflomal adapter, symmetrisation, and aligned corpora in all their forms."""
