"""Finding the role of each column: what its header says, and what the cells support."""
