"""Collections of records, searched together through the AAT."""
