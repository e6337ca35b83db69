"""Everything that follows exactly from a distribution: slacks, payoffs and marginals."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from math import lcm
from operator import mul
from typing import final

import numpy as np
from attrs import frozen

from ce_fp._oracles.incentives import Incentives
from ce_fp._values.arrays import INT64_SAFE, Exact, Ints, magnitude
from ce_fp._values.budget import NO_DEADLINE, Deadline
from ce_fp._values.distributions import MixedStrategy, Mixture, Profile
from ce_fp._values.rows import Rows, offsets_of

_ENTRIES_AT_ONCE = 1 << 18


@final
@frozen(eq=False)
class Outcome:
    """Sums over the support, each times `total` and the player's denominator where it is paid."""

    incentives: Incentives
    is_distribution: bool
    """Whether the weights are positive, sum to 1 and name no profile twice."""
    total: int
    row_sums: Exact
    payoff_sums: Exact
    action_sums: Exact

    @staticmethod
    def of(
        incentives: Incentives,
        distribution: Mapping[Profile, Fraction],
        deadline: Deadline = NO_DEADLINE,
    ) -> "Outcome":
        entries = list(distribution.items())
        total = lcm(*{chance.denominator for _, chance in entries})
        shares = [chance.numerator * (total // chance.denominator) for _, chance in entries]
        profiles = incentives.batch([profile for profile, _ in entries])
        rows, offsets = incentives.rows, np.array(offsets_of(incentives.rows.actions))
        sums = _zero_sums(rows)
        batch = max(1, _ENTRIES_AT_ONCE // offsets[-1])
        for first in range(0, len(entries), batch):
            deadline.check()
            played, weights = profiles[first : first + batch], shares[first : first + batch]
            payoffs, chosen = incentives.kernel.deviation_payoffs(played), played + offsets[:-1]
            players = np.broadcast_to(np.arange(len(rows.actions)), played.shape)
            _accumulate(sums[0], weights, *rows.sparse_columns(played, payoffs))
            _accumulate(sums[1], weights, players, np.take_along_axis(payoffs, chosen, axis=1))
            _accumulate(sums[2], weights, chosen, np.ones_like(chosen))
        distinct = len({profile for profile, _ in entries}) == len(entries)
        return Outcome(incentives, distinct and _is_proper(shares, total), total, *sums)

    @staticmethod
    def of_mixture(
        incentives: Incentives, mixture: Mixture, deadline: Deadline = NO_DEADLINE
    ) -> "Outcome":
        kernel = incentives.kernel
        sums = _zero_sums(incentives.rows)
        for product, weight in mixture.components:
            deadline.check()
            values = [kernel.action_values(player, product) for player in range(len(product))]
            payoffs = [sum(map(mul, x, v)) for x, v in zip(product, values, strict=True)]
            sums[0] += [weight * entry for entry in incentives.expected_column(product)]
            sums[1] += [weight * payoff for payoff in payoffs]
            sums[2] += [weight * chance for strategy in product for chance in strategy]
        sums[0] *= np.array(incentives.row_scales, dtype=object)
        sums[1] *= np.array(kernel.denominators, dtype=object)
        weights = [weight for _, weight in mixture.components]
        return Outcome(incentives, _is_proper(weights, 1), 1, *sums)

    @property
    def is_equilibrium(self) -> bool:
        return self.is_distribution and bool((self.row_sums >= 0).all())

    @cached_property
    def slacks(self) -> tuple[Fraction, ...]:
        """Ux, by row."""
        return self._divided(self.row_sums, self.incentives.row_scales)

    @cached_property
    def payoffs(self) -> tuple[Fraction, ...]:
        return self._divided(self.payoff_sums, self.incentives.kernel.denominators)

    @cached_property
    def marginals(self) -> tuple[MixedStrategy, ...]:
        chances = self._divided(self.action_sums, [1] * len(self.action_sums))
        return tuple(chances[a:b] for a, b in pairwise(offsets_of(self.incentives.rows.actions)))

    def _divided(self, sums: Exact, scales: Sequence[int]) -> tuple[Fraction, ...]:
        return tuple(Fraction(s, self.total * k) for s, k in zip(sums, scales, strict=True))


def _is_proper(shares: Sequence[int | Fraction], total: int) -> bool:
    return sum(shares) == total and min(shares) > 0


def _zero_sums(rows: Rows) -> list[Exact]:
    sizes = (rows.count, len(rows.actions), sum(rows.actions))
    return [np.zeros(size, dtype=object) for size in sizes]


def _accumulate(sums: Exact, weights: Sequence[int], places: Ints, entries: Exact) -> None:
    """Add `weights[k] * entries[k]` to `sums[places[k]]`, in int64 where that cannot overflow."""
    bound = sum(map(abs, weights)) * max(magnitude(entries), 1)
    dtype = np.dtype(np.int64 if entries.dtype != object and bound < INT64_SAFE else object)
    terms = np.array(weights, dtype=dtype)[:, None] * entries.astype(dtype, copy=False)
    added = np.zeros(len(sums), dtype=dtype)
    np.add.at(added, places.ravel(), terms.ravel())
    sums += added.astype(object)
