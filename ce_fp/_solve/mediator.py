"""A mediator's tools: drawing recommendations, and what a player learns from one."""

from bisect import bisect_right
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from hashlib import shake_256
from itertools import accumulate
from math import lcm
from typing import final, overload

from attrs import frozen
from returns.result import Result

from ce_fp._solve.check_input import Chances, read_chances, read_index, refuse
from ce_fp._values.distributions import Distribution, Mixture, Profile
from ce_fp._values.errors import CeError, as_result
from ce_fp._values.numbers import excerpt, is_integer, rational_text


@final
@frozen
class Lottery:
    """Cuts [0, 1) into one interval an outcome: the k-th ends at `ends[k] / ends[-1]`."""

    ends: tuple[int, ...]

    @staticmethod
    def of(chances: Iterable[Fraction]) -> "Lottery":
        listed = tuple(chances)
        common = lcm(*{chance.denominator for chance in listed})
        return Lottery(tuple(accumulate(x.numerator * (common // x.denominator) for x in listed)))

    def outcome(self, leading_bytes: Callable[[int], bytes]) -> int:
        """The interval that holds a number, read from as many of its base-256 digits as needed."""
        length, total = 8, self.ends[-1]
        while True:
            low = int.from_bytes(leading_bytes(length), "big") * total
            first = bisect_right(self.ends, low >> 8 * length)
            if low + total <= self.ends[first] << 8 * length:
                return first
            length *= 2


def _digits(seed: str, draw: int, part: int) -> Callable[[int], bytes]:
    # `random` and numpy may change their streams between versions. A standard hash cannot.
    return shake_256(f"ce-fp sample {seed} {draw} {part}".encode()).digest


@as_result
def sample(distribution: Chances | Mixture, count: int = 1, *, seed: int) -> tuple[Profile, ...]:
    """`count` independent profiles, each drawn with exactly its probability.

    The k-th draw depends on the distribution, `seed` and k alone, on every machine.

    >>> sample({(0, 1): "1/3", (1, 0): "2/3"}, 3, seed=1).unwrap()
    ((0, 1), (1, 0), (1, 0))
    """
    if not is_integer(count) or count < 0:
        refuse("count", "a whole number of at least 0", excerpt(count))
    if not is_integer(seed):
        refuse("seed", "a whole number", excerpt(seed))
    exact, digits = read_chances(distribution), partial(_digits, rational_text(int(seed)))
    if isinstance(exact, Distribution):
        profiles, lottery = tuple(exact), Lottery.of(chance for _, chance in exact.entries)
        return tuple(profiles[lottery.outcome(digits(draw, 0))] for draw in range(count))
    lottery = Lottery.of(weight for _, weight in exact.components)
    products = [tuple(map(Lottery.of, product)) for product, _ in exact.components]
    return tuple(
        tuple(
            strategy.outcome(digits(draw, part))
            for part, strategy in enumerate(products[lottery.outcome(digits(draw, 0))], start=1)
        )
        for draw in range(count)
    )


@overload
def belief(
    distribution: Chances, player: int, recommended: int
) -> Result[Distribution, CeError]: ...
@overload
def belief(distribution: Mixture, player: int, recommended: int) -> Result[Mixture, CeError]: ...
def belief(
    distribution: Chances | Mixture, player: int, recommended: int
) -> Result[Distribution | Mixture, CeError]:
    """The distribution of the whole profile, given that `player` was told `recommended`.

    >>> belief({(0, 0): 0.5, (0, 1): 0.25, (1, 0): 0.25}, 0, 0).unwrap()
    Distribution({(0, 0): 2/3, (0, 1): 1/3})
    """
    return _belief(distribution, player, recommended)


@as_result
def _belief(distribution: object, player: int, recommended: int) -> Distribution | Mixture:
    exact = read_chances(distribution)
    if isinstance(exact, Distribution):
        player = read_index(player, "player", len(exact.entries[0][0]), "a player")
        told = [
            (s, x) for s, x in exact.entries if is_integer(recommended) and s[player] == recommended
        ]
        total = _chance_of_being_told(player, recommended, (x for _, x in told))
        return Distribution((s, x / total) for s, x in told)
    first, _ = exact.components[0]
    player = read_index(player, "player", len(first), "a player")
    action = read_index(recommended, "recommended", len(first[player]), "an action")
    joint = [(product, weight * product[player][action]) for product, weight in exact.components]
    total = _chance_of_being_told(player, action, (x for _, x in joint))
    return Mixture(tuple((product.fix(player, action), x / total) for product, x in joint if x))


def _chance_of_being_told(player: int, action: object, chances: Iterable[Fraction]) -> Fraction:
    total = sum(chances, Fraction(0))
    if not total:
        expected = f"an action that player {player} is told with positive probability"
        refuse("recommended", expected, excerpt(action))
    return total
