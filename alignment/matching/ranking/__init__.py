"""From what the generators found to ranked candidates."""
