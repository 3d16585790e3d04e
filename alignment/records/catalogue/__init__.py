"""The user's own table: its terms as a vocabulary, and the AAT links written back onto its rows."""
