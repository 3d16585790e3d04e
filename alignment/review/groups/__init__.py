"""Answering once for a family of terms: what reviewers confirmed, what it covers, and what the page shows."""
