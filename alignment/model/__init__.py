"""Plain values shared by every layer. No input or output."""
