"""Taking in mappings that were made elsewhere."""
