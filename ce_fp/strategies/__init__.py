"""Hypothesis strategies for games and for the values that go with them.

They need the extra `strategies`. Games shrink towards few players, few actions and zero payoffs.
"""

from importlib.util import find_spec

if find_spec("hypothesis") is None:
    raise ModuleNotFoundError(
        "ce_fp.strategies needs Hypothesis: pip install 'ce-fp[strategies]'", name="hypothesis"
    )

from ce_fp.strategies._numbers import payoffs
from ce_fp.strategies._play import distributions, dual_vectors, product_distributions, profiles
from ce_fp.strategies._tables import (
    graphical_games,
    hypergraphical_games,
    normal_form_games,
    polymatrix_games,
)

__all__ = [
    "distributions",
    "dual_vectors",
    "graphical_games",
    "hypergraphical_games",
    "normal_form_games",
    "payoffs",
    "polymatrix_games",
    "product_distributions",
    "profiles",
]
