"""Workers, whole-or-nothing files, signals, and the containers that kernels share. Knows nothing of language."""
