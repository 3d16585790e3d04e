"""The decision log, and the state that it amounts to."""
