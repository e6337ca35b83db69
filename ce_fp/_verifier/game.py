"""What the checks ask of a game. Every representation answers with its own plain code."""

from abc import ABC, abstractmethod
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from operator import mul
from typing import TypeVar

from .rationals import Rational
from .verdict import Limits

Profile = tuple[int, ...]
Odds = Sequence[Sequence[int]]
"""Independent play: player p chooses action a with probability odds[p][a] / sum(odds[p])."""

Totals = dict[tuple[int, int], list[Rational]]
"""`totals[p, i][j]` is the sum of weight(s) × u_p(j, s_-p) over the profiles s with s_p = i."""

_State = TypeVar("_State", bound=Hashable)
_Choice = TypeVar("_Choice")


@dataclass(frozen=True)
class Labels:
    """Names, for messages only. An empty tuple stands for none."""

    players: tuple[str, ...]
    actions: tuple[tuple[str, ...], ...]

    def player(self, player: int) -> str:
        return _named("player", player, self.players)

    def action(self, player: int, action: int) -> str:
        return _named("action", action, self.actions[player])


def _named(noun: str, index: int, names: tuple[str, ...]) -> str:
    # `repr` keeps a label's control characters away from the terminal.
    return f"{noun} {index} ({names[index][:80]!r})" if names else f"{noun} {index}"


@dataclass(frozen=True)
class Game(ABC):
    """Players maximise. Games compare equal when they are described alike, labels apart."""

    actions: tuple[int, ...]
    labels: Labels = field(compare=False)

    @abstractmethod
    def around(self, profile: Profile) -> Callable[[int, int], Rational]:
        """The function (p, a) → u_p(a, s_-p) at the profile s."""

    @abstractmethod
    def expected(self, player: int, odds: Odds, limits: Limits) -> list[Rational]:
        """The expected payoff of each of the player's actions against the others' odds."""

    def payoffs(self, profile: Profile) -> list[Rational]:
        """Each player's payoff."""
        payoff = self.around(profile)
        return [payoff(player, action) for player, action in enumerate(profile)]

    def deviations(self, profile: Profile) -> list[list[Rational]]:
        """`deviations[p][a]` is u_p(a, s_-p)."""
        payoff = self.around(profile)
        return [[payoff(p, a) for a in range(count)] for p, count in enumerate(self.actions)]

    def totals(self, profiles: Sequence[Profile], weights: Sequence[int]) -> Totals:
        totals: Totals = {}
        for profile, weight in zip(profiles, weights, strict=True):
            for player, values in enumerate(self.deviations(profile)):
                line = totals.setdefault((player, profile[player]), [0] * len(values))
                for action, value in enumerate(values):
                    line[action] += weight * value
        return totals


def outcomes(
    start: _State,
    combine: Callable[[_State, _Choice], _State],
    lotteries: Iterable[Iterable[tuple[_Choice, int]]],
    limits: Limits,
    limit: str = "enumeration",
) -> dict[_State, int]:
    """Enumerate independent draws, each among weighted choices, and merge equal outcomes."""
    weights = {start: 1}
    for lottery in lotteries:
        after: dict[_State, int] = defaultdict(int)
        for choice, chance in lottery:
            if chance:
                for state, weight in weights.items():
                    after[combine(state, choice)] += weight * chance
                limits.require(limit, len(after), "game", "or more outcomes of independent play")
        weights = after
    return weights


def mean(weights: dict[_State, int], values: Iterable[Rational]) -> Fraction:
    """The weighted mean of one value for each outcome."""
    return Fraction(sum(map(mul, weights.values(), values)), sum(weights.values()))
