"""What looks wrong or outdated among the decisions."""
