"""The commands that record decisions and look them over."""
