"""Families of terms: variants, kinds and parts, found by the rules of word formation."""
