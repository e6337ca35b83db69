from fractions import Fraction
from math import prod

from ce_fp import Mixture, ProductDistribution, normal_form
from tests.brute_force import all_profiles

CHICKEN = normal_form(
    [[[6, 2], [7, 0]], [[6, 7], [2, 0]]],
    actions=[["swerve", "dare"]] * 2,
    players=["Row", "Column"],
    title="Chicken",
).unwrap()
LIGHTS = {(0, 0): Fraction(1, 2), (0, 1): Fraction(1, 4), (1, 0): Fraction(1, 4)}


class OwnGame:
    """A user's class: nothing but the protocol."""

    def __init__(self, game):
        self.actions, self._game = list(game.actions), game

    def expected_utility(self, player, product):
        return self._game.expected_utility(player, product)


def mixture(*components):
    return Mixture(tuple((ProductDistribution(x), Fraction(weight)) for x, weight in components))


def expanded(mixed):
    actions = [len(strategy) for strategy in mixed.components[0][0]]
    chances = {
        s: sum(w * prod(x[p][a] for p, a in enumerate(s)) for x, w in mixed.components)
        for s in all_profiles(actions)
    }
    return {s: chance for s, chance in chances.items() if chance}
