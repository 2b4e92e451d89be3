"""Worker processes, signals, progress, and the C++ containers that kernels share. Start with `workers.py`."""
