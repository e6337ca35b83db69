"""Games as users write them: two members, and nothing inherited."""

from fractions import Fraction
from itertools import count
from math import prod
from random import Random


class Lamp:
    """Each switch toggles one lamp. Even players want it off, odd ones on; pressing costs."""

    def __init__(self, players=3):
        self.actions = [2] * players

    def expected_utility(self, player, x):
        off = prod(leave - press for leave, press in x)
        return (-1) ** player * off - x[player][1] / (player + 2)


def lamp_utility(player, s):
    return (-1) ** (player + sum(s)) - Fraction(s[player], player + 2)


class Disguised:
    """Any game, with all but the protocol hidden."""

    def __init__(self, game):
        self.actions, self.expected_utility = game.actions, game.expected_utility


class InFloats(Lamp):
    def expected_utility(self, player, x):
        return float(super().expected_utility(player, x))


class ThroughFloats(Lamp):
    """Of the right type, but rounded."""

    def expected_utility(self, player, x):
        return Fraction(float(super().expected_utility(player, x)))


class ForgetsToReturn(Lamp):
    def expected_utility(self, player, x):
        super().expected_utility(player, x)


class SquaresTheMean(Lamp):
    """Right at pure profiles, but takes the square of the mean for the mean of the square."""

    def expected_utility(self, player, x):
        return super().expected_utility(player, x) - sum(press for _, press in x) ** 2


class BentInOnePair(Lamp):
    """Only the last player's payoff is wrong, and only in the first player's strategy."""

    def expected_utility(self, player, x):
        return super().expected_utility(player, x) + (player == len(x) - 1) * x[0][0] * x[0][1]


class RoundsItsInput(Lamp):
    """Right wherever the probabilities are short fractions."""

    def expected_utility(self, player, x):
        rounded = [[chance.limit_denominator(10**6) for chance in own] for own in x]
        return super().expected_utility(player, rounded)


class Noisy(Lamp):
    def __init__(self, players=3):
        super().__init__(players)
        self.random = Random(0)

    def expected_utility(self, player, x):
        return super().expected_utility(player, x) + Fraction(self.random.randint(-99, 99), 10)


class Sampled(Noisy):
    """A Monte Carlo estimate: right at pure profiles, random elsewhere."""

    def expected_utility(self, player, x):
        draws = [[int(self.random.random() < press) for _, press in x] for _ in range(9)]
        return sum(lamp_utility(player, s) for s in draws) / 9


class Drifting(Lamp):
    """Lawful for its first `honest` calls."""

    def __init__(self, players=3, honest=0):
        super().__init__(players)
        self.calls, self.honest = count(), honest

    def expected_utility(self, player, x):
        return super().expected_utility(player, x) + max(next(self.calls) - self.honest, 0) ** 2


class WrongShortcut(Lamp):
    """Treats pure profiles apart, and gets them wrong. Most mixed points do not show it."""

    def expected_utility(self, player, x):
        value = super().expected_utility(player, x)
        return -value if all(1 in own for own in x) else value


BREACHES = {
    InFloats: "must be exact",
    ForgetsToReturn: "must be exact",
    ThroughFloats: "not multilinear",
    SquaresTheMean: "not multilinear",
    BentInOnePair: "not multilinear",
    RoundsItsInput: "not multilinear",
    Noisy: "not deterministic",
    Sampled: "not deterministic",
    Drifting: "not deterministic",
}
