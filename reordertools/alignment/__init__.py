"""Word links: symmetrisation, the eflomal adapter and tuples."""
