"""The radius, volume threshold and iteration bound of Theorem 4.5, in natural logarithms."""

from collections.abc import Sequence
from decimal import Context, Decimal
from fractions import Fraction
from functools import cached_property
from math import ceil, lgamma, log, pi
from typing import final

from attrs import field, frozen

from ce_fp._methods.ellipsoid.enclosure import sufficient_precision
from ce_fp._values.reprs import brief

_DIGITS = 30


@final
@frozen
class Bounds:
    """The paper's constants for a game."""

    rows: int
    """N = Σ m_p², which counts the empty rows too."""
    utility: int = field(repr=brief)
    """u, once payoffs are non-negative integers. The paper's formulas need it to be 2 or more."""

    @cached_property
    def _log_utility(self) -> Fraction:
        """Just above ln u. Decimal rounds correctly, so this is the same on every machine."""
        context = Context(prec=_DIGITS)
        return Fraction(context.next_plus(context.ln(Decimal(self.utility))))

    @property
    def log_radius(self) -> float:
        """ln R, for R = u^(5N³)."""
        return float(5 * self.rows**3 * self._log_utility)

    @property
    def log_volume(self) -> float:
        """ln v, for v = α_N u^(-7N⁵), where α_N is the volume of the unit ball."""
        unit_ball = self.rows / 2 * log(pi) - lgamma(self.rows / 2 + 1)
        return unit_ball - float(7 * self.rows**5 * self._log_utility)

    @cached_property
    def log_ratio(self) -> Fraction:
        """ln of v over the volume of the starting ball, rounded down. A run stops below this."""
        return -(5 * self.rows**4 + 7 * self.rows**5) * self._log_utility

    @property
    def iterations(self) -> int:
        """L: each step multiplies the volume by exp(-1/(5N)) or less."""
        return ceil(-5 * self.rows * self.log_ratio)

    @property
    def precision(self) -> int:
        """The bits that carry an ellipsoid through L steps without being raised."""
        return sufficient_precision(self.rows, self.iterations)


def bounds_of(actions: Sequence[int], utility: int) -> Bounds:
    return Bounds(sum(m * m for m in actions), max(utility, 2))
