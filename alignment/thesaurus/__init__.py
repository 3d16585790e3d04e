"""Read, check, store and write vocabularies."""
