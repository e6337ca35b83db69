"""Ellipsoid Against Hope. Start at `search.py` for the fold and `algorithm.py` for Algorithm 2."""
