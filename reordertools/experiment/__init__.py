"""The programs behind the make recipe."""
