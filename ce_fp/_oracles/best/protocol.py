"""What column generation asks of a search.

`weights` are the matrices W_p of a score, as in the kernels' protocol: object arrays of Python
integers that multiply the game's own payoffs. All rows of one matrix have the same sum.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Protocol

from ce_fp._values.arrays import Exact, Floats, Ints, binary_exponent, magnitude, to_floats
from ce_fp._values.budget import Deadline


class BestSearch(Protocol):
    def promising(self, weights: Sequence[Exact], count: int, deadline: Deadline) -> Ints:
        """Up to `count` profiles that score highly in floats."""

    def shortlist(self, weights: Sequence[Exact], count: int, deadline: Deadline) -> Ints:
        """Profiles of high score, at least one of which has exactly the highest."""


def float_weights(weights: Sequence[Exact], units: Sequence[Fraction]) -> list[Floats]:
    """The weights for payoffs divided by `units`, scaled so that the largest is just under 1."""
    sizes = [magnitude(weight) * unit for weight, unit in zip(weights, units, strict=True)]
    top = binary_exponent(max(sizes))
    floats = []
    for weight, unit in zip(weights, units, strict=True):
        exponent = binary_exponent(unit)
        mantissa = float(unit / Fraction(2) ** exponent)
        floats.append(to_floats(weight, top - exponent) * mantissa)
    return floats
