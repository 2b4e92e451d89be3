"""Language models: Kneser-Ney estimation, queries, word classes and word ordering."""
