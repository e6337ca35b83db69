from functools import cache

from ce_fp import Concept, strategies
from tests.brute_force import column
from tests.table_games.raw import raw_utility

TABLE_GAMES = (
    strategies.normal_form_games()
    | strategies.polymatrix_games(min_players=2, max_players=3)
    | strategies.graphical_games(min_players=2, max_players=3)
    | strategies.hypergraphical_games(min_players=2, max_players=3)
)


def depth_of(game, y, concept):
    """s ↦ y·U_s, from the game's raw tables."""
    utility = raw_utility(game)

    @cache
    def depth(s):
        entries = column(game.actions, utility, s, concept is Concept.CCE)
        return sum(weight * entry for weight, entry in zip(y.entries, entries, strict=True))

    return depth
