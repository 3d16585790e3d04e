"""The step in which a language model gives English words for doubtful terms."""
