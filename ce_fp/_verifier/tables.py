"""Normal-form, polymatrix, graphical and hypergraphical games: sums of local tables."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property
from operator import add, mul

from .game import Game, Odds, Profile, Totals, add_to, mean, outcomes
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
    entries: Sequence[Rational]

    @staticmethod
    def of(
        player: int, axes: Sequence[int], actions: Sequence[int], entries: Sequence[Rational]
    ) -> "Table":
        """From entries in which the action of the last player in `axes` changes fastest."""
        strides, stride = {}, 1
        for member in reversed(axes):
            strides[member], stride = stride, stride * actions[member]
        scope = tuple(sorted(axes))
        return Table(player, scope, tuple(strides[member] for member in scope), entries)

    def at(self, local: Sequence[int]) -> Rational:
        index: int = sum(map(mul, self.strides, local))
        return self.entries[index]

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
        scale, by_scope = self._whole_tables()
        played = list(zip(*profiles, strict=True))
        totals: Totals = {
            (p, i): [0] * count for p, count in enumerate(self.actions) for i in set(played[p])
        }
        for scope, tables in by_scope.items():
            marginal: dict[Profile, int] = defaultdict(int)
            locals_ = zip(*(played[q] for q in scope), strict=True)
            for local, weight in zip(locals_, weights, strict=True):
                marginal[local] += weight
            for table in tables:
                p, own = table.player, scope.index(table.player)
                for local, weight in marginal.items():
                    add_to(totals, (p, local[own]), weight, table.row(local, self.actions[p]))
        if scale == 1:
            return totals
        return {key: [Fraction(total, scale) for total in row] for key, row in totals.items()}

    def _whole_tables(self) -> tuple[int, dict[tuple[int, ...], list[Table]]]:
        """A scale, and the tables times it, by scope. Integers add far faster than fractions."""
        scale = common_denominator((x for t in self.tables for x in t.entries), bits=4096) or 1
        by_scope = defaultdict(list)
        for table in self.tables:
            if scale != 1:
                whole = [x.numerator * (scale // x.denominator) for x in table.entries]
                table = replace(table, entries=whole)
            by_scope[table.scope].append(table)
        return scale, by_scope
