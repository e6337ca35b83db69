"""The highest score of a symmetric or anonymous game, one count vector at a time.

Once the counts are fixed, a player's part of the score depends on their own action alone. What is
left is to seat the players at the actions: a transportation problem.
"""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import comb
from operator import mul

from .counting import Anonymous, count_vectors
from .game import Game
from .optimality_tables import Scores
from .rationals import Rational, common_denominator
from .verdict import FalseClaim, Limits


def by_count_vectors(game: Game, scores: Scores, allowed: Rational, limits: Limits) -> Rational:
    """`allowed`, or else the score of some profile that exceeds it."""
    if not isinstance(game, Anonymous):
        raise FalseClaim("a proof by count vectors needs a symmetric or anonymous game")
    players, actions = len(game.actions), game.actions[0]
    shared = {
        id(table): tuple(map(tuple, table)) for table in {id(t): t for t in game.tables}.values()
    }
    # Players with the same table and the same multipliers are interchangeable.
    classes = Counter(
        (shared[id(table)], own) for table, own in zip(game.tables, scores, strict=True)
    )
    work = comb(players + actions - 1, players) * len(classes)
    limits.require("enumeration", work, "optimality", "count vectors times classes of players")
    scale = common_denominator((x for t in shared.values() for row in t for x in row), 4096) or 1
    tables = [
        table if scale == 1 else [[int(x * scale) for x in row] for row in table]
        for table, _ in classes
    ]
    for counts in count_vectors(players, actions):
        seats = [(a, count) for a, count in enumerate(counts) if count]
        ranks = [(a, game.rank[(*counts[:a], count - 1, *counts[a + 1 :])]) for a, count in seats]
        gains = [
            [sum(factor * table[b][rank] for b, factor in own[a]) for a, rank in ranks]
            for table, (_, own) in zip(tables, classes, strict=True)
        ]
        room = [count for _, count in seats]
        if (best := _seat(gains, list(classes.values()), room, allowed * scale)) > allowed * scale:
            return Fraction(best, scale)
    return allowed


def _seat(
    gains: Sequence[Sequence[Rational]], sizes: Sequence[int], room: list[int], enough: Rational
) -> Rational:
    """The best total with `sizes[g]` players of class g and `room[a]` at action a.

    Everyone starts at their favourite. Then players leave crowded actions along cheapest chains of
    moves, so the total only falls, and the work may stop as soon as it is down to `enough`.
    """
    actions = range(len(room))
    # Prices change every full seating's total alike. These make the favourites nearly fit.
    prices = [sum(map(mul, sizes, column)) // sum(sizes) for column in zip(*gains, strict=True)]
    net = [[gain - price for gain, price in zip(own, prices, strict=True)] for own in gains]
    total: Rational = sum(map(mul, prices, room)) + sum(map(mul, sizes, map(max, net)))
    seated: list[Counter[int]] = [Counter() for _ in actions]
    for group, own in enumerate(net):
        seated[favourite := own.index(max(own))][group] = sizes[group]
        room[favourite] -= sizes[group]
    while total > enough and any(room):
        moves = [
            (a, b, *min((net[g][a] - net[g][b], g) for g in +seated[a]))
            for a in actions
            for b in actions
            if a != b and seated[a].total()
        ]
        # Bellman-Ford: the cheapest chain to each action from any crowded one.
        chains: dict[int, tuple[Rational, list[tuple[int, int, int]]]]
        chains = {a: (0, []) for a in actions if room[a] < 0}
        for _ in actions:
            for a, b, loss, group in moves:
                if a in chains and (b not in chains or chains[a][0] + loss < chains[b][0]):
                    chains[b] = chains[a][0] + loss, [*chains[a][1], (a, b, group)]
        loss, chain = min(chains[b] for b in actions if room[b] > 0)
        first, last = chain[0][0], chain[-1][1]
        movers = min(-room[first], room[last], *(seated[a][group] for a, _, group in chain))
        for a, b, group in chain:
            seated[a][group] -= movers
            seated[b][group] += movers
        room[first] += movers
        room[last] -= movers
        total -= movers * loss
    return total
