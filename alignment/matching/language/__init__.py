"""Words: their comparable forms, wordnets and dictionaries."""
