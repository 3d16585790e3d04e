"""English words for terms from a language model: asking, reading what comes back, and keeping it."""
