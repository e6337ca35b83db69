"""Normal-form, polymatrix, graphical and hypergraphical games: sums of local tables."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cache, cached_property, partial
from itertools import product
from math import prod
from operator import add, mul

from .game import Game, Odds, Profile, Totals, mean, outcomes
from .rationals import Rational, common_denominator
from .verdict import Limits


@dataclass(frozen=True)
class Table:
    """One term of `player`'s payoff. It depends on the players in `scope`, who include them.

    `scope` ascends, and a *local profile* holds one action for each player in it. Its entry is at
    Σ strides[k] × local[k].
    """

    player: int
    scope: tuple[int, ...]
    strides: tuple[int, ...]
    entries: tuple[Rational, ...]

    @staticmethod
    def of(
        player: int, axes: Sequence[int], actions: Sequence[int], entries: Sequence[Rational]
    ) -> "Table":
        """From entries in which the action of the last player in `axes` changes fastest."""
        strides, stride = {}, 1
        for member in reversed(axes):
            strides[member], stride = stride, stride * actions[member]
        scope = tuple(sorted(axes))
        return Table(player, scope, tuple(strides[member] for member in scope), tuple(entries))

    def at(self, local: Sequence[int]) -> Rational:
        index: int = sum(map(mul, self.strides, local))
        return self.entries[index]

    def places(self, actions: Sequence[int]) -> Iterator[int]:
        """Where the entry of each local profile is, in lexicographic order of those."""
        steps = zip(self.scope, self.strides, strict=True)
        return map(sum, product(*(range(0, actions[q] * step, step) for q, step in steps)))

    def row(self, local: Sequence[int], count: int) -> Sequence[Rational]:
        """The entries for each of the player's `count` actions, the others playing `local`."""
        own = self.scope.index(self.player)
        stride = self.strides[own]
        first = sum(map(mul, self.strides, local)) - stride * local[own]
        return self.entries[first : first + stride * count : stride]


@dataclass(frozen=True)
class TableGame(Game):
    """Each player earns the sum of their own tables."""

    tables: tuple[Table, ...]

    @cached_property
    def tables_of(self) -> list[list[Table]]:
        own: list[list[Table]] = [[] for _ in self.actions]
        for table in self.tables:
            own[table.player].append(table)
        return own

    def around(self, profile: Profile) -> Callable[[int, int], Rational]:
        return lambda player, action: sum(
            table.at([action if q == player else profile[q] for q in table.scope])
            for table in self.tables_of[player]
        )

    def deviations(self, profile: Profile) -> list[list[Rational]]:
        deviations: list[list[Rational]] = []
        for count, tables in zip(self.actions, self.tables_of, strict=True):
            rows = [table.row([profile[q] for q in table.scope], count) for table in tables]
            deviations.append(list(map(sum, zip([0] * count, *rows, strict=True))))
        return deviations

    def expected(self, player: int, odds: Odds, limits: Limits) -> list[Rational]:
        values: list[Rational] = [0] * self.actions[player]
        for table in self.tables_of[player]:
            strides = dict(zip(table.scope, table.strides, strict=True))
            own = strides.pop(player)
            moves = ([(a * step, x) for a, x in enumerate(odds[q])] for q, step in strides.items())
            places = outcomes(0, add, moves, limits)
            for action in range(len(values)):
                values[action] += mean(places, (table.entries[k + action * own] for k in places))
        return values

    def totals(self, profiles: Sequence[Profile], weights: Sequence[int]) -> Totals:
        """A table sees only its own players, so the weights are first summed by local profile."""
        played = list(zip(*profiles, strict=True))
        marginal = cache(partial(_marginal, self.actions, played, weights))
        totals: Totals = {}
        for player, count in enumerate(self.actions):
            scale, tables = _in_integers(self.tables_of[player])
            factors: dict[int, list[int]] = defaultdict(list)
            rows: dict[int, list[Sequence[Rational]]] = defaultdict(list)
            for table in tables:
                stride = table.strides[table.scope.index(player)]
                for place, weight in zip(
                    table.places(self.actions), marginal(table.scope), strict=True
                ):
                    if weight:
                        told = place // stride % count
                        first = place - told * stride
                        factors[told].append(weight)
                        rows[told].append(table.entries[first : first + stride * count : stride])
            for told in set(played[player]):
                columns = zip(*rows[told], strict=True)
                sums = [sum(map(mul, factors[told], column)) for column in columns] or [0] * count
                totals[player, told] = [x if scale == 1 else Fraction(x, scale) for x in sums]
        return totals


def _marginal(
    actions: Sequence[int], played: Sequence[Profile], weights: Sequence[int], scope: Sequence[int]
) -> list[int]:
    """The weight of each local profile, in lexicographic order. Player q plays `played[q]`."""
    ranks: Sequence[int] = played[scope[0]]
    for q in scope[1:]:
        count = actions[q]
        ranks = [rank * count + action for rank, action in zip(ranks, played[q], strict=True)]
    marginal = [0] * prod(actions[q] for q in scope)
    for rank, weight in zip(ranks, weights, strict=True):
        marginal[rank] += weight
    return marginal


def _in_integers(tables: list[Table]) -> tuple[int, list[Table]]:
    """A scale and the tables times it, where a short one makes them whole. Fractions are slow."""
    scale = common_denominator((x for table in tables for x in table.entries), bits=4096)
    if scale is None or scale == 1:
        return 1, tables
    return scale, [
        replace(table, entries=tuple(x.numerator * scale // x.denominator for x in table.entries))
        for table in tables
    ]
