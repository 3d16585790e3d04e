"""A workspace's files: their paths, safe writing, decoding, limits and downloads."""
