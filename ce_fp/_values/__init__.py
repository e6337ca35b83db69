"""Profiles, distributions, dual vectors, cuts and errors."""
