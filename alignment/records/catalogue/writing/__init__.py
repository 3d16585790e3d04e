"""A copy of the user's file with some cells added. Everything else stays as it was written, byte for byte."""
