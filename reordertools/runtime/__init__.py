"""Workers, sorted runs, whole-or-nothing files and progress. Knows nothing of language."""
