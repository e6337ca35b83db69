"""Games of every representation."""

from hypothesis import strategies as st

from ce_fp._games.compact import CompactGame
from ce_fp.strategies._action_graphs import action_graph_games, bayesian_action_graph_games
from ce_fp.strategies._crowds import anonymous_games, congestion_games, symmetric_games
from ce_fp.strategies._drafts import Payoffs
from ce_fp.strategies._tables import (
    graphical_games,
    hypergraphical_games,
    normal_form_games,
    polymatrix_games,
)


def games(
    *,
    min_players: int = 1,
    max_players: int = 3,
    min_actions: int = 1,
    max_actions: int = 3,
    payoffs: Payoffs = None,
) -> st.SearchStrategy[CompactGame]:
    """Games of any built-in kind. They shrink towards the normal form."""
    kinds: list[st.SearchStrategy[CompactGame]] = [
        kind(
            min_players=min_players,
            max_players=max_players,
            min_actions=min_actions,
            max_actions=max_actions,
            payoffs=payoffs,
        )
        for kind in (
            normal_form_games,
            polymatrix_games,
            graphical_games,
            hypergraphical_games,
            symmetric_games,
            anonymous_games,
            congestion_games,
            action_graph_games,
            bayesian_action_graph_games,
        )
    ]
    return st.one_of(kinds)
