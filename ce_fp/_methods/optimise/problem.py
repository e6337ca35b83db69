"""An objective as a linear program over profiles.

Its rows are U's and then the *goals*, the least of which is maximised. Interchangeable players
share their rows: a pooled row is the sum of theirs.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import chain, combinations_with_replacement, pairwise, product
from math import comb, lcm, prod
from operator import mul, truediv
from typing import TypeAlias, final

import numpy as np
from attrs import frozen

from ce_fp._finish.program import Program
from ce_fp._oracles.incentives import Incentives
from ce_fp._values.arrays import INT64_SAFE, Exact, Ints, magnitude, narrowed
from ce_fp._values.cuts import DualVector
from ce_fp._values.rows import offsets_of

Classes: TypeAlias = tuple[tuple[int, ...], ...]


@final
@frozen
class Goal:
    """Maximise Σ_p weights[p] u_p, or with `least` the least u_p; the weights are then all 1."""

    weights: tuple[Fraction, ...]
    least: bool = False

    def value(self, payoffs: Sequence[Fraction]) -> Fraction:
        return min(payoffs) if self.least else sum(map(mul, self.weights, payoffs), Fraction(0))


@final
@frozen(eq=False)
class Problem:
    incentives: Incentives
    goal: Goal
    classes: Classes

    @staticmethod
    def of(incentives: Incentives, goal: Goal) -> "Problem":
        """With every player in a class of their own."""
        return Problem(incentives, goal, tuple((p,) for p in range(len(goal.weights))))

    @property
    def is_pooled(self) -> bool:
        return len(self.classes) < len(self.goal.weights)

    @cached_property
    def orbits(self) -> int:
        """How many profiles there are, up to permutations within the classes."""
        actions = self.incentives.rows.actions
        return prod(comb(len(own) + actions[own[0]] - 1, len(own)) for own in self.classes)

    def representatives(self) -> Ints:
        """One profile of each orbit."""
        actions = self.incentives.rows.actions
        plays = (combinations_with_replacement(range(actions[c[0]]), len(c)) for c in self.classes)
        by_class = np.array([list(chain(*play)) for play in product(*plays)], dtype=np.int64)
        return np.ascontiguousarray(by_class[:, np.argsort(list(chain(*self.classes)))])

    @cached_property
    def _class_of(self) -> Ints:
        pairs = sorted((p, index) for index, members in enumerate(self.classes) for p in members)
        return np.array([index for _, index in pairs])

    @cached_property
    def blocks(self) -> list[slice]:
        """Each class's rows."""
        offsets = self.incentives.rows.offsets
        sizes = [offsets[first + 1] - offsets[first] for first, *_ in self.classes]
        return [slice(*ends) for ends in pairwise(offsets_of(sizes))]

    @cached_property
    def _pooled_rows(self) -> Ints:
        """The program's row for each row of U."""
        rows = self.incentives.rows
        firsts: Ints = np.array([block.start for block in self.blocks])
        moved = firsts[self._class_of] - np.array(rows.offsets[:-1])
        pooled: Ints = np.arange(rows.count) + moved[rows.players]
        return pooled

    @cached_property
    def constraints(self) -> int:
        return int(self._pooled_rows.max(initial=-1)) + 1

    @cached_property
    def goal_rows(self) -> Ints:
        """The program's row to which each player's payoff adds."""
        return self.constraints + self._class_of * self.goal.least

    @cached_property
    def lifted(self) -> Exact:
        return np.arange(self.goal_rows.max() + 1) >= self.constraints

    @cached_property
    def shares(self) -> tuple[Fraction, ...]:
        """Each player's weight in their goal. A class is as well off as its average member."""
        if not self.goal.least:
            return self.goal.weights
        return tuple(Fraction(1, len(self.classes[index])) for index in self._class_of.tolist())

    @cached_property
    def scale(self) -> int:
        """The program's value is the objective's times this."""
        shares = map(truediv, self.shares, self.incentives.kernel.denominators)
        return lcm(*(share.denominator for share in shares))

    @cached_property
    def whole_shares(self) -> list[int]:
        """What multiplies each of the kernel's payoffs in the program."""
        shares = map(truediv, self.shares, self.incentives.kernel.denominators)
        return [int(share * self.scale) for share in shares]

    def columns(self, profiles: Ints) -> Exact:
        rows, factors = self.incentives.rows, self.whole_shares
        payoffs = self.incentives.kernel.deviation_payoffs(profiles)
        most = max(magnitude(payoffs), 1) * max(sum(map(abs, factors)), 2 * len(factors))
        if most >= INT64_SAFE:
            payoffs = payoffs.astype(object)
        places, entries = rows.sparse_columns(profiles, payoffs)
        paid = np.take_along_axis(payoffs, profiles + offsets_of(rows.actions)[:-1], axis=1)
        columns = np.zeros((len(profiles), len(self.lifted)), dtype=payoffs.dtype)
        every = np.arange(len(profiles))[:, None]
        np.add.at(columns, (every, self._pooled_rows[places]), entries)
        np.add.at(columns, (every, self.goal_rows), paid * np.array(factors, dtype=payoffs.dtype))
        return columns

    def program(self, profiles: Ints) -> Program:
        return Program(narrowed(self.columns(profiles)), self.lifted)

    def score_weights(self, multipliers: Sequence[int]) -> list[Exact]:
        """The matrices whose score at a profile is `multipliers` times its column."""
        whole = np.array(multipliers, dtype=object)
        y = whole[self._pooled_rows] * np.array(self.incentives.row_scales, dtype=object)
        matrices = self.incentives.rows.laplacians(y)
        levels = map(mul, self.whole_shares, self.incentives.kernel.denominators)
        for matrix, level, own in zip(matrices, levels, whole[self.goal_rows], strict=True):
            matrix.flat[:: len(matrix) + 1] += level * own
        return matrices

    def dual(self, multipliers: Sequence[Fraction]) -> tuple[DualVector, tuple[Fraction, ...]]:
        """The same multipliers for U itself and for the players' payoffs."""
        y = self.incentives.unscaled_dual(
            [multipliers[row] / self.scale for row in self._pooled_rows.tolist()]
        )
        return y, tuple(map(mul, self.shares, (multipliers[r] for r in self.goal_rows.tolist())))


def joined(known: Ints, found: Ints) -> Ints:
    """`known`, and after it the profiles of `found` that are new."""
    return np.concatenate([known, found[new_among(known, found)]])


def new_among(known: Ints, found: Ints) -> list[int]:
    """Where each profile that is not `known` first appears in `found`."""
    seen = dict.fromkeys((profile.tobytes() for profile in known), -1)
    return [k for k, profile in enumerate(found) if seen.setdefault(profile.tobytes(), k) == k]
