"""Propose and rank candidates in a target vocabulary."""
