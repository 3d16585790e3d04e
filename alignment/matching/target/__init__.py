"""A target vocabulary as arrays and word indexes."""
