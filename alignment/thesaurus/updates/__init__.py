"""Keeping each term's URI and decisions when a vocabulary is imported again."""
