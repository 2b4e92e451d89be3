"""Word links: aligned corpora in all their forms, symmetrisation and the eflomal adapter."""
