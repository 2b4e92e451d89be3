"""Language models: Kneser-Ney estimation, ARPA models and word classes."""
