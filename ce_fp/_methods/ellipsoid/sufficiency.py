"""Whether the columns so far admit a solution of (P*), decided exactly after each new one."""

from typing import final

import numpy as np
from attrs import evolve, field, frozen

from ce_fp._finish.highs import propose, row_exponents, scaled_rows
from ce_fp._finish.program import Basis, Weights, whole_rows
from ce_fp._finish.vertex import Vertex, feasible_vertex
from ce_fp._methods.ellipsoid.integers import product
from ce_fp._values.arrays import Exact
from ce_fp._values.budget import Deadline

_SEPARATOR_BITS = 40


@final
@frozen(eq=False)
class Columns:
    """Columns with a solution of (P*), or else with a y ≥ 0 that has y·column < 0 for them all.

    Such a y proves that there is no solution, so nothing is solved until a column breaks it.
    Floats only suggest the next y: the verdict is exact, and `weights` depend on `columns` alone.
    """

    columns: tuple[Exact, ...] = ()
    weights: Weights | None = None
    separator: Exact | None = None
    basis: Basis | None = field(default=None, repr=False)

    def plus(self, column: Exact) -> "Columns":
        """With one more column, and no verdict sought."""
        return evolve(self, columns=(*self.columns, column))

    def decided(self, deadline: Deadline) -> "Columns":
        """With the verdict brought up to date, if only the last column is new to it."""
        if self.separator is not None and self.separator @ self.columns[-1] < 0:
            return self
        columns = np.array(self.columns)
        if self.separator is not None and (mended := self._resolved(columns, deadline)):
            return mended
        found = feasible_vertex(columns, deadline)
        if isinstance(found, Vertex):
            return Columns(self.columns, found.weights)
        return evolve(self, separator=np.array(found.multipliers, dtype=object))

    def _resolved(self, columns: Exact, deadline: Deadline) -> "Columns | None":
        """A new separator from the last basis, if floats find one that holds exactly."""
        columns, scales = whole_rows(columns)
        exponents = row_exponents(columns)
        floats, lifted = scaled_rows(columns, exponents), np.ones(len(exponents))
        proposal = propose(floats, lifted, deadline, self.basis)
        if proposal is None:
            return None
        shares = np.rint(np.ldexp(proposal.multipliers, _SEPARATOR_BITS)).astype(np.int64)
        separator = shares.astype(object) << (exponents.max() - exponents).astype(object)
        if product(columns, separator).max() >= 0:
            return None
        return Columns(self.columns, None, separator * np.array(scales, object), proposal.basis)
