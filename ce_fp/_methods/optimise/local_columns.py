"""In a table game a profile's column is a sum of parts, one from an entry of each factor."""

from functools import cached_property
from math import prod
from typing import TypeAlias, final

import numpy as np
from attrs import frozen
from scipy.sparse import csr_array

from ce_fp._games.kernels.stacks import ExactStack
from ce_fp._games.kernels.tables import TableKernel
from ce_fp._methods.optimise.scaling import Scaling, clipped_floats
from ce_fp._values.arrays import Floats, Ints, times
from ce_fp._values.budget import Deadline
from ce_fp._values.rows import Concept, offsets_of

Sparse: TypeAlias = "csr_array[np.float64, tuple[int, int]]"


@final
@frozen(eq=False)
class LocalColumns:
    """The parts in floats, for a problem that is not pooled. Entries go by group, then factor."""

    scaling: Scaling
    kernel: TableKernel

    @cached_property
    def starts(self) -> tuple[int, ...]:
        """Each group's first entry, and last the number of entries."""
        groups = zip(self.kernel.graph.scopes, self.kernel.graph.shapes, strict=True)
        return offsets_of([len(scopes) * prod(shape) for scopes, shape in groups])

    @property
    def size(self) -> int:
        """The most numbers that `matrix` can hold."""
        return sum(s.tables.size * (s.shape[s.own] + 1) for s in self.kernel.stacks)

    @cached_property
    def constants(self) -> Floats:
        """What every column holds besides: the tables' first entries, which the parts leave out."""
        problem = self.scaling.problem
        sums = problem.lifted.astype(object) * -self.scaling.baseline
        for stack in self.kernel.stacks:
            firsts = stack.tables.reshape(len(stack.tables), -1)[:, 0].astype(object)
            shares = np.array(problem.whole_shares, dtype=object)[stack.owners]
            np.add.at(sums, problem.goal_rows[stack.owners], firsts * shares)
        constants: Floats = clipped_floats(sums[None], self.scaling.exponents)[0]
        return constants

    def matrix(self, deadline: Deadline) -> Sparse:
        """One line for each entry of each factor."""
        shape = (self.starts[-1], len(self.scaling.exponents))
        total = csr_array(shape, dtype=np.float64)
        for stack, (group, homes) in zip(self.kernel.stacks, self.kernel.graph.homes, strict=True):
            deadline.check()
            size = prod(stack.shape)
            entries = self.starts[group] + homes[:, None] * size + np.arange(size)
            for values, rows in (self._incentives(stack), self._goals(stack)):
                lines = np.repeat(entries.ravel(), values.size // entries.size)
                places = (lines, np.broadcast_to(rows, values.shape).ravel())
                total = total + csr_array((values.ravel(), places), shape=shape)
        return total

    def _incentives(self, stack: ExactStack) -> tuple[Floats, Ints]:
        """By table, entry and deviation: what obeying gains, and the row where that counts."""
        rows, count = self.scaling.problem.incentives.rows, stack.shape[stack.own]
        if count == 1:
            return np.empty(0), np.empty(0, dtype=np.int64)
        first = np.array(rows.offsets)[stack.owners]
        deviating = np.moveaxis(stack.tables[..., None], stack.own + 1, -1)
        deviating = np.moveaxis(deviating, -2, stack.own + 1)
        gains = (stack.tables[..., None] - deviating).reshape(len(first), -1)
        floats = clipped_floats(gains.T, self.scaling.exponents[first]).T
        told, deviation = np.indices(stack.shape)[stack.own].reshape(-1, 1), np.arange(count)
        ranks = told * (count - 1) + deviation - (deviation >= told) * (deviation > 0)
        if rows.concept is Concept.CCE:
            ranks = np.broadcast_to(deviation, ranks.shape)
        return floats, first[:, None] + ranks.ravel()

    def _goals(self, stack: ExactStack) -> tuple[Floats, Ints]:
        problem, flat = self.scaling.problem, stack.tables.reshape(len(stack.tables), -1)
        shares = np.array(problem.whole_shares, dtype=object)[stack.owners]
        rises, rows = flat - flat[:, :1], problem.goal_rows[stack.owners]
        paid = times(rises, shares[0]) if len(set(shares)) == 1 else rises * shares[:, None]
        return clipped_floats(paid.T, self.scaling.exponents[rows]).T, rows[:, None]
