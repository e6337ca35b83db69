"""All that a game must offer."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Protocol, runtime_checkable

from ce_fp._values.distributions import ProductDistribution


@runtime_checkable
class Game(Protocol):
    """The paper's two assumptions: polynomial type and polynomial expectation."""

    @property
    def actions(self) -> Sequence[int]:
        """How many actions each player has."""

    def expected_utility(self, player: int, product: ProductDistribution, /) -> Fraction:
        """The exact expected payoff of `player` when everyone draws independently."""
