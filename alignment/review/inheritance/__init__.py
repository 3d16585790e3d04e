"""Links that follow from others through the hierarchy."""
