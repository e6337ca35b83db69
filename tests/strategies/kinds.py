from ce_fp import strategies
from tests.brute_force import all_profiles

KINDS = {
    "normal-form": strategies.normal_form_games,
    "polymatrix": strategies.polymatrix_games,
    "graphical": strategies.graphical_games,
    "hypergraphical": strategies.hypergraphical_games,
    "symmetric": strategies.symmetric_games,
    "anonymous": strategies.anonymous_games,
    "congestion": strategies.congestion_games,
    "action-graph": strategies.action_graph_games,
    "bayesian-action-graph": strategies.bayesian_action_graph_games,
}


def table_of(game):
    players = range(len(game.actions))
    return {s: [game.utility(p, s) for p in players] for s in all_profiles(game.actions)}
