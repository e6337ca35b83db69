"""The highest score of a sum of tables: by elimination, or bounded table by table."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from itertools import product
from operator import add

from .action_graph import ActionGraph
from .game import Game
from .rationals import Rational, bounded_product, common_denominator
from .tables import Table, TableGame
from .verdict import FalseClaim, Limits

Scores = Sequence[tuple[tuple[tuple[int, int], ...], ...]]
"""The score of s is the sum of f × u_p(a, s_-p) over players p and (a, f) in `scores[p][s_p]`."""

Shifts = Sequence[tuple[tuple[int, ...], Sequence[Sequence[Rational]]]]
"""Sets of players, each with an amount for every action of each of them."""


@dataclass(frozen=True)
class Factor:
    """A term of the score. The action of the last player in `scope` changes fastest."""

    scope: tuple[int, ...]
    entries: Sequence[Rational]


def _places(strides: Mapping[int, int], scope: Iterable[int], actions: Sequence[int]) -> list[int]:
    """For each profile of `scope` in turn, its place in a table with these strides."""
    places = [0]
    for player in scope:
        steps = [action * strides.get(player, 0) for action in range(actions[player])]
        places = [place + step for place in places for step in steps]
    return places


def _spread(factor: Factor, scope: tuple[int, ...], actions: Sequence[int]) -> Sequence[Rational]:
    """The factor's entries, laid out over a scope that includes its own."""
    if factor.scope == scope:
        return factor.entries
    strides, stride = {}, 1
    for player in reversed(factor.scope):
        strides[player], stride = stride, stride * actions[player]
    return [factor.entries[place] for place in _places(strides, scope, actions)]


def _sum(factors: Iterable[Factor], actions: Sequence[int]) -> Factor:
    def plus(first: Factor, second: Factor) -> Factor:
        scope = tuple(dict.fromkeys(first.scope + second.scope))
        left, right = (_spread(factor, scope, actions) for factor in (first, second))
        return Factor(scope, list(map(add, left, right)))

    # In this order, the sum stays small for longer.
    return reduce(plus, sorted(factors, key=lambda f: sorted(f.scope, reverse=True)))


def _factors(game: Game, scores: Scores) -> tuple[dict[tuple[int, ...], Factor], int]:
    """The score times the returned scale, as one factor for each set of players with a table."""
    if not isinstance(game, TableGame):
        raise FalseClaim("the proof's search needs a game that is a sum of tables")
    scale = common_denominator((x for t in game.tables for x in t.entries), bits=4096) or 1
    factors: dict[tuple[int, ...], Factor] = {}
    for table in game.tables:
        payoffs: Sequence[Rational] = table.entries
        if scale != 1:
            payoffs = [x.numerator * (scale // x.denominator) for x in payoffs]
        strides = dict(zip(table.scope, table.strides, strict=True))
        own = strides.pop(table.player)
        places, entries = _places(strides, strides, game.actions), []
        for terms in scores[table.player]:
            line: list[Rational] = [0] * len(places)
            for action, factor in terms:
                step = action * own
                line = [x + factor * payoffs[k + step] for x, k in zip(line, places, strict=True)]
            entries += line
        earlier = [factors[table.scope]] if table.scope in factors else []
        term = Factor((table.player, *strides), entries)
        factors[table.scope] = _sum([*earlier, term], game.actions)
    return factors, scale


def by_elimination(game: Game, scores: Scores, order: Sequence[int], limits: Limits) -> Rational:
    """Each player in turn leaves the score, taking their best action against every remainder."""
    if sorted(order) != list(range(len(game.actions))):
        raise FalseClaim("optimality.order does not list every player once")
    factors, scale = _factors(game, scores)
    turn = {player: index for index, player in enumerate(order)}
    buckets: list[list[Factor]] = [[] for _ in range(len(order) + 1)]

    def bucket(scope: Iterable[int]) -> int:
        return min((turn[p] for p in scope if game.actions[p] > 1), default=len(order))

    # First on the scopes alone, to refuse before anything large is built.
    scopes: list[set[int]] = [set() for _ in buckets]
    for scope in factors:
        scopes[bucket(scope)].update(scope)
    entries = 0
    for player, members in zip(order, scopes, strict=False):
        entries += bounded_product(game.actions[p] for p in members) if members else 0
        limits.require("enumeration", (entries + 1) // 2, "optimality.order", "pairs of entries")
        scopes[bucket(members - {player})].update(members - {player})

    for factor in factors.values():
        buckets[bucket(factor.scope)].append(factor)
    for player, held in zip(order, buckets, strict=False):
        if held:
            total, count = _sum(held, game.actions), game.actions[player]
            others = tuple(p for p in total.scope if p != player)
            lines = _spread(total, (player, *others), game.actions)
            size = len(lines) // count
            best = list(map(max, *(lines[a * size : (a + 1) * size] for a in range(count))))
            held.clear()
            buckets[bucket(others)].append(Factor(others, best))
    return Fraction(sum(factor.entries[0] for factor in buckets[-1]), scale)


def by_enumeration(game: Game, scores: Scores, limits: Limits) -> Rational:
    """Write out the payoffs of any game, and eliminate over those tables."""
    players, profiles = range(len(game.actions)), bounded_product(game.actions)
    limits.require("enumeration", profiles, "optimality", "profiles")
    limits.require("payoffs", profiles * len(players), "optimality", "payoffs")
    # An agent of a Bayesian game never meets the other agents of its own player.
    types = game.types if isinstance(game, ActionGraph) else [{p: 1} for p in players]
    ignored = {p: [q for q in agents if q != p] for agents in types for p in agents}
    payoffs: list[list[Rational]] = [[] for _ in players]
    for profile in product(*map(range, game.actions)):
        if paid := [p for p in players if not any(map(profile.__getitem__, ignored[p]))]:
            payoff = game.around(profile)
            for player in paid:
                payoffs[player].append(payoff(player, profile[player]))
    tables = tuple(
        Table.of(p, [q for q in players if q not in ignored[p]], game.actions, payoffs[p])
        for p in players
    )
    return by_elimination(TableGame(game.actions, game.labels, tables), scores, players, limits)


def by_local_maxima(game: Game, scores: Scores, shifts: Shifts, scale: int) -> Rational:
    """Moving amounts from tables to players keeps every score; then each takes its own maximum.

    `scores` are times `scale`, which makes the amounts whole.
    """
    factors, payoff_scale = _factors(game, scores)
    received: dict[int, list[int]] = defaultdict(list)
    for index, (scope, lines) in enumerate(shifts):
        if scope not in factors or list(map(len, lines)) != [game.actions[p] for p in scope]:
            raise FalseClaim(f"optimality.shifts[{index}] does not fit a table of the game")
        parts = [factors[scope]]
        for player, line in zip(scope, lines, strict=True):
            amounts = [x.numerator * (scale // x.denominator) * payoff_scale for x in line]
            received[player] = list(map(add, received[player] or [0] * len(line), amounts))
            parts.append(Factor((player,), [-amount for amount in amounts]))
        factors[scope] = _sum(parts, game.actions)
    maxima = [max(factor.entries) for factor in factors.values()]
    return Fraction(sum(maxima) + sum(map(max, received.values())), payoff_scale)
