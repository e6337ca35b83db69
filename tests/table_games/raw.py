"""Utilities straight from a game's tables, with none of the library's kernels."""

from fractions import Fraction
from functools import cache

from ce_fp import Graphical, Hypergraphical, NormalForm, Polymatrix


def terms(game):
    """Triples of a player, the players on a table's axes, and the table that pays them."""
    match game:
        case NormalForm():
            return [(p, range(len(game.actions)), table) for p, table in enumerate(game.payoffs)]
        case Polymatrix():
            return [(edge.player, (edge.player, edge.other), edge.payoffs) for edge in game.edges]
        case Graphical():
            return [(p, (p, *own.neighbours), own.payoffs) for p, own in enumerate(game.tables)]
        case Hypergraphical():
            return [
                (p, local.players, table)
                for local in game.games
                for p, table in zip(local.players, local.payoffs, strict=True)
            ]
    raise TypeError(game)


def raw_utility(game):
    listed = terms(game)

    @cache
    def utility(player, s):
        paying = [table[tuple(s[q] for q in scope)] for p, scope, table in listed if p == player]
        return sum(paying, Fraction(0))

    return utility
