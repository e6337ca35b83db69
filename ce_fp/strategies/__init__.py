"""Hypothesis strategies for games and for the values that go with them.

They need the extra `strategies`. Games shrink towards few players, few actions and zero payoffs.
"""

from importlib.util import find_spec

if find_spec("hypothesis") is None:
    raise ModuleNotFoundError(
        "ce_fp.strategies needs Hypothesis: pip install 'ce-fp[strategies]'", name="hypothesis"
    )

from ce_fp.strategies._action_graphs import action_graph_games, bayesian_action_graph_games
from ce_fp.strategies._any_kind import games
from ce_fp.strategies._crowds import anonymous_games, congestion_games, symmetric_games
from ce_fp.strategies._laws import assert_laws
from ce_fp.strategies._numbers import payoffs
from ce_fp.strategies._play import distributions, dual_vectors, product_distributions, profiles
from ce_fp.strategies._tables import (
    graphical_games,
    hypergraphical_games,
    normal_form_games,
    polymatrix_games,
)

__all__ = [
    "action_graph_games",
    "anonymous_games",
    "assert_laws",
    "bayesian_action_graph_games",
    "congestion_games",
    "distributions",
    "dual_vectors",
    "games",
    "graphical_games",
    "hypergraphical_games",
    "normal_form_games",
    "payoffs",
    "polymatrix_games",
    "product_distributions",
    "profiles",
    "symmetric_games",
]
