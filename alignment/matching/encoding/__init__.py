"""The embedding model and its vectors."""
