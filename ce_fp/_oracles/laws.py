"""The laws of the game protocol, each checked exactly at one point. Each aborts if broken."""

from collections.abc import Iterable
from fractions import Fraction
from operator import mul

from ce_fp._games.kernels.black_box import BlackBoxKernel
from ce_fp._oracles.incentives import Incentives
from ce_fp._oracles.stationary import stationary_product
from ce_fp._values.cuts import DualVector
from ce_fp._values.distributions import ProductDistribution
from ce_fp._values.errors import Abort, BrokenGame
from ce_fp._values.numbers import excerpt

_SHOWN = 6


def _listed(items: Iterable[str]) -> str:
    texts = list(items)
    return "[" + ", ".join(texts[:_SHOWN] + ["..."] * (len(texts) > _SHOWN)) + "]"


def _shown(product: ProductDistribution) -> str:
    return _listed(_listed(map(excerpt, strategy)) for strategy in product)


def require_utility_laws(
    kernel: BlackBoxKernel, player: int, product: ProductDistribution, varied: Iterable[int]
) -> None:
    """`player`'s expected utility is exact, repeatable, and linear in each `varied` strategy."""

    def repeatable(point: ProductDistribution, first: Fraction) -> None:
        if (second := kernel.expected_utility(player, point)) != first:
            raise Abort(
                BrokenGame(
                    f"the expected utility is not deterministic: at {_shown(point)}, player "
                    f"{player} got {excerpt(first)} and then {excerpt(second)}"
                )
            )

    value = kernel.expected_utility(player, product)
    for other in varied:
        points = [product.fix(other, action) for action in range(len(product[other]))]
        values = [kernel.expected_utility(player, point) for point in points]
        average = sum(map(mul, product[other], values), Fraction(0))
        if average != value:
            # A random utility breaks linearity too, but its owner should hear the real cause.
            for point, first in 4 * [(product, value), *zip(points, values, strict=True)]:
                repeatable(point, first)
            raise Abort(
                BrokenGame(
                    f"the expected utility is not multilinear: at {_shown(product)}, player "
                    f"{player} gets {excerpt(value)}, but {excerpt(average)} on average over "
                    f"the actions of player {other}"
                )
            )
    repeatable(ProductDistribution(product), value)


def require_oracle_laws(incentives: Incentives, y: DualVector) -> None:
    """y·U_s has expectation zero under the stationary product, and Algorithm 1 keeps it there.

    The expectation is zero by construction until a player is fixed. So each step takes it again,
    as the average over one player's actions, and the two must agree.
    """

    def expectation(point: ProductDistribution) -> Fraction:
        return sum(map(mul, y.entries, incentives.expected_column(point)), Fraction(0))

    stationary = stationary_product(incentives.whole_laplacians(y)[0])
    product, before = stationary, Fraction(0)
    for player, strategy in enumerate(stationary):
        support = [action for action, chance in enumerate(strategy) if chance]
        if len(support) == 1:
            continue
        after = {action: expectation(product.fix(player, action)) for action in support}
        average = sum((strategy[action] * after[action] for action in support), Fraction(0))
        if average != before:
            law = (
                "the stationary product's expectation is not zero"
                if product is stationary
                else "Algorithm 1's invariant fails"
            )
            raise Abort(
                BrokenGame(
                    f"{law}: for y = {_listed(map(excerpt, y.entries))} at {_shown(product)}, "
                    f"y·U_s has expectation {excerpt(before)}, but {excerpt(average)} on average "
                    f"over the actions of player {player}"
                )
            )
        action = next(action for action in support if after[action] >= 0)
        product, before = product.fix(player, action), after[action]
