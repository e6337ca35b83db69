"""Exact searches for the profile of highest score, and bounds where there is no search."""
