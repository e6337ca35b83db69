"""The arithmetic behind the representations, by structure."""
