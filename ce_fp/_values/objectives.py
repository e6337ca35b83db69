"""What to look for among the equilibria, and what is known about how good an answer is."""

from collections.abc import Iterable, Mapping, Set
from fractions import Fraction
from typing import Literal, TypeAlias, cast, final

from attrs import field, frozen

from ce_fp._values.cuts import DualVector
from ce_fp._values.numbers import Number
from ce_fp._values.reprs import brief


@final
@frozen
class MaxWelfare:
    """The largest sum of expected payoffs."""


@final
@frozen
class MinWelfare:
    """The smallest sum of expected payoffs."""


def _weights(weights: Iterable[Number]) -> tuple[Number, ...]:
    # Text and mappings iterate over the wrong things. Held whole, they are refused by `solve`.
    listed = isinstance(weights, Iterable) and not isinstance(weights, str | bytes | Mapping | Set)
    return tuple(weights) if listed else cast("tuple[Number, ...]", weights)


@final
@frozen
class Weighted:
    """The largest Σ_p weights[p] × (p's expected payoff). Weights may have any sign."""

    weights: tuple[Number, ...] = field(converter=_weights, repr=brief)


@final
@frozen
class Maximin:
    """The largest expected payoff for the worst-off player."""


Objective: TypeAlias = MaxWelfare | MinWelfare | Weighted | Maximin


Search: TypeAlias = Literal[
    "enumeration", "elimination", "count-vectors", "local-maxima", "payoff-ranges"
]

Shifts: TypeAlias = tuple[tuple[tuple[int, ...], tuple[tuple[Fraction, ...], ...]], ...]
"""For each set of players that share a table: those players, and an amount for each action."""


@final
@frozen(repr=False)
class DualProof:
    """No equilibrium has Σ_p weights[p] u_p above the highest y·U_s + Σ_p weights[p] u_p(s).

    `search` names the way to find, or to bound, that highest score over the profiles s.
    """

    y: DualVector
    weights: tuple[Fraction, ...]
    """The objective's own (-1 each for `MinWelfare`), or for `Maximin` multipliers of sum 1."""
    search: Search
    order: tuple[int, ...] = ()
    """For "elimination", the players in the order of their elimination."""
    shifts: Shifts = ()
    """For "local-maxima", what moves from each table to its players before maxima are taken."""

    def __repr__(self) -> str:
        return f"<DualProof by {self.search}>"


@final
@frozen
class ProvenOptimal:
    """No equilibrium does better than `value`."""

    objective: Objective
    value: Fraction = field(repr=brief)
    proof: DualProof


@final
@frozen
class NotProvenOptimal:
    """The answer reaches `value`, and no equilibrium does better than `bound`.

    That makes `bound` a lower bound for `MinWelfare` and an upper bound otherwise. It and its
    `proof` are None only for a user's own game class that could not be enumerated.
    """

    objective: Objective
    value: Fraction = field(repr=brief)
    bound: Fraction | None = field(repr=brief)
    proof: DualProof | None


Optimality: TypeAlias = ProvenOptimal | NotProvenOptimal
