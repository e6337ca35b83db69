"""What to look for among the equilibria, and what is known about how good an answer is."""

from collections.abc import Iterable
from fractions import Fraction
from typing import TypeAlias, final

from attrs import field, frozen

from ce_fp._values.cuts import DualVector
from ce_fp._values.numbers import Number


@final
@frozen
class MaxWelfare:
    """The largest sum of expected payoffs."""


@final
@frozen
class MinWelfare:
    """The smallest sum of expected payoffs."""


def _weights(weights: Iterable[Number]) -> tuple[Number, ...]:
    return tuple(weights)


@final
@frozen
class Weighted:
    """The largest Σ_p weights[p] × (p's expected payoff). Weights may have any sign."""

    weights: tuple[Number, ...] = field(converter=_weights)


@final
@frozen
class Maximin:
    """The largest expected payoff for the worst-off player."""


Objective: TypeAlias = MaxWelfare | MinWelfare | Weighted | Maximin


@final
@frozen
class ProvenOptimal:
    """No equilibrium does better than `value`, as the multipliers `y` show."""

    objective: Objective
    value: Fraction
    y: DualVector


@final
@frozen
class NotProvenOptimal:
    """The answer reaches `value`, and no equilibrium does better than `bound`."""

    objective: Objective
    value: Fraction
    bound: Fraction


Optimality: TypeAlias = ProvenOptimal | NotProvenOptimal
