"""The dual (D) as the ellipsoid sees it: Uᵀy ≤ -1 and y ≥ 0, within the ball of radius R.

Lengths are in units of R, so the ball has radius 1 and the right-hand side is -1/R. Cuts stop
at 0, just short of that. No oracle's answer changes with the scale of y, so the run is the one
that starts from R itself, without the 5N³·log u bits that R would add to every query point.
"""

from fractions import Fraction
from math import gcd
from typing import Final, final

import numpy as np
from attrs import evolve, field, frozen

from ce_fp._methods.ellipsoid.bounds import Bounds
from ce_fp._methods.ellipsoid.enclosure import HalfSpace
from ce_fp._methods.ellipsoid.integers import whole
from ce_fp._methods.ellipsoid.search import Ending
from ce_fp._methods.ellipsoid.sufficiency import Columns
from ce_fp._methods.options import Ellipsoid, ProductEllipsoid
from ce_fp._oracles.claims import malformation
from ce_fp._oracles.incentives import Incentives
from ce_fp._values.arrays import Exact, narrowed
from ce_fp._values.budget import Deadline
from ce_fp._values.cuts import Cut, NonNegativityCut, ProductCut, PurifiedCut
from ce_fp._values.errors import Abort, BrokenGame

_FINER_BITS = 16
EASING: Final = 1 << _FINER_BITS
"""The allowed violation, in the units that a product's column is rounded down to."""


@final
@frozen(repr=False)
class Dual:
    """The distinct cuts on U so far, in order, and whether they suffice."""

    incentives: Incentives = field(eq=False)
    method: Ellipsoid | ProductEllipsoid
    sizes: tuple[int, ...]
    """Row r of U is of about 2^sizes[r]."""
    bounds: Bounds
    cuts: tuple[PurifiedCut | ProductCut, ...] = ()
    known: frozenset[Cut] = field(default=frozenset(), eq=False)
    columns: Columns = field(default=Columns(), eq=False)

    @property
    def deep(self) -> bool:
        return self.method.deep

    def told(self, cut: Cut, deadline: Deadline) -> tuple["Dual", HalfSpace]:
        if flaw := malformation(self.incentives.rows, cut):
            raise Abort(BrokenGame(f"the oracle's cut is none of this game's: {flaw}"))
        if isinstance(cut, NonNegativityCut):
            return self, HalfSpace([-(row == cut.row) for row in range(len(self.sizes))], 0)
        normal, common = whole(column_of(self.incentives, cut))
        # A zero column reads 0 ≤ -1/R, which no y satisfies.
        kept = HalfSpace(normal.tolist(), 0 if normal.any() else -1)
        if cut in self.known:
            return self, kept
        columns = self.columns.plus(self._program_column(cut, normal, common))
        if isinstance(self.method, ProductEllipsoid) or self.method.stop_early:
            columns = columns.decided(deadline)
        cuts, known, bounds = (*self.cuts, cut), self.known | {cut}, self._covering(normal)
        return evolve(self, cuts=cuts, known=known, columns=columns, bounds=bounds), kept

    def ending(self, log_volume: Fraction, steps: int) -> Ending | None:
        if self.columns.weights is not None:
            return Ending.SUFFICIENT
        if isinstance(self.method, Ellipsoid):
            return Ending.SMALL if log_volume < self.bounds.log_ratio else None
        return Ending.IMPATIENT if steps >= self.method.patience else None

    def _program_column(self, cut: PurifiedCut | ProductCut, normal: Exact, common: int) -> Exact:
        """U_s with its rows scaled; for a mixture, a column rounded down and then eased."""
        if isinstance(self.method, ProductEllipsoid):
            shifts = self.method.accuracy + _FINER_BITS - np.array(self.sizes, dtype=object)
            rounded = (normal << np.maximum(shifts, 0)) // common >> np.maximum(-shifts, 0)
            return narrowed(rounded + EASING)
        if isinstance(cut, ProductCut):
            raise Abort(BrokenGame("the oracle gave a product cut, which needs ProductEllipsoid"))
        scaled: Exact = self.incentives.scaled_columns([cut.profile])[0]
        return scaled

    def _covering(self, normal: Exact) -> Bounds:
        """Bounds whose u is no less than any integer in a cut, as the starting ball sees it."""
        if isinstance(self.method, ProductEllipsoid) or not normal.any():
            return self.bounds
        if self.method.balance:
            normal = normal << (max(self.sizes) - np.array(self.sizes, dtype=object))
        largest = np.abs(normal).max() // gcd(*normal)
        return (
            evolve(self.bounds, utility=largest) if largest > self.bounds.utility else self.bounds
        )

    def __repr__(self) -> str:
        return f"<Dual of {len(self.sizes)} rows, with {len(self.cuts)} distinct cuts on U>"


def column_of(incentives: Incentives, cut: PurifiedCut | ProductCut) -> tuple[Fraction, ...]:
    """U_s, or its expectation."""
    if isinstance(cut, PurifiedCut):
        return incentives.column(cut.profile)
    return incentives.expected_column(cut.product)
