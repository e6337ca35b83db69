"""From columns to a rational distribution. Knows matrices, not games."""
