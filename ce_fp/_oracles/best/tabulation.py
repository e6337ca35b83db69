"""Any game as one table a player, so that its profiles can be searched in bulk."""

from math import prod

import numpy as np

from ce_fp._games.kernels.black_box import BlackBoxKernel
from ce_fp._games.kernels.protocol import Kernel
from ce_fp._games.kernels.tables import TableKernel, Term
from ce_fp._values.arrays import Exact, Ints, RationalArray
from ce_fp._values.budget import Deadline
from ce_fp._values.distributions import ProductDistribution
from ce_fp._values.rows import offsets_of

_FIRST_BATCH, _LARGEST_BATCH = 64, 4096


def profiles_at(actions: tuple[int, ...], indices: Ints) -> Ints:
    """The profiles of these ranks in ascending order."""
    strides = np.cumprod((1, *actions[:0:-1]))[::-1]
    profiles: Ints = indices[:, None] // strides % actions
    return profiles


def tabulated(kernel: Kernel, deadline: Deadline) -> TableKernel:
    """Players with one action get no axis but in their own table, as numpy has only 64."""
    actions, count = kernel.actions, prod(kernel.actions)
    parts, done = [], 0
    while done < count:
        deadline.check()
        end = min(count, done + min(max(done, _FIRST_BATCH), _LARGEST_BATCH))
        parts.append(_payoffs(kernel, profiles_at(actions, np.arange(done, end)), deadline))
        done = end
    terms = []
    for player, denominator in enumerate(kernel.denominators):
        scope = tuple(q for q, size in enumerate(actions) if size > 1 or q == player)
        table = np.concatenate([part[:, player] for part in parts])
        shape = [actions[q] for q in scope]
        terms.append(Term(player, scope, RationalArray.over(table.reshape(shape), denominator)))
    return TableKernel.of(actions, terms)


def _payoffs(kernel: Kernel, profiles: Ints, deadline: Deadline) -> Exact:
    if not isinstance(kernel, BlackBoxKernel):
        played = profiles + offsets_of(kernel.actions)[:-1]
        return np.take_along_axis(kernel.deviation_payoffs(profiles), played, axis=1)
    # A user's class pays for every number, so the deviations are not asked for.
    payoffs = []
    for profile in profiles.tolist():
        deadline.check()
        pure = ProductDistribution.pure(kernel.actions, profile)
        payoffs.append([kernel.expected_utility(player, pure) for player in range(len(profile))])
    return np.array(payoffs, dtype=object)
