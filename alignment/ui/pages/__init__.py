"""One module for each page, with a `render()` that the shell calls."""
