"""The decision log and everything computed from it."""
