"""Text to and from games, distributions and certificates."""
