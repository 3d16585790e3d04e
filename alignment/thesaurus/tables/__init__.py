"""Vocabularies as spreadsheets and text."""
