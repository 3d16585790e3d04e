"""From the user's own table to vocabularies, back onto its rows, and the report on the work."""
