"""What reviewers do: decide, answer for many, look decisions over, and see how far they have come."""
