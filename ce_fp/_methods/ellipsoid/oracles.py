"""Separation oracles for the dual (D): Uᵀy ≤ -1, y ≥ 0."""

from typing import final

from attrs import frozen

from ce_fp._methods.ellipsoid.enclosure import Point
from ce_fp._methods.ellipsoid.integers import dyadic
from ce_fp._oracles.incentives import Incentives
from ce_fp._oracles.purification import Rule, purified_cut
from ce_fp._oracles.stationary import stationary_product
from ce_fp._values.cuts import Cut, DualVector, NonNegativityCut, ProductCut
from ce_fp._values.errors import Abort, InvalidInput, as_result


@final
@frozen(eq=False, repr=False)
class GameOracle:
    """The Purified Separation Oracle of Corollary 4.3, or with no `rule` the Product one."""

    incentives: Incentives
    sizes: tuple[int, ...]
    """Coordinate r counts as 2^sizes[r] times its value in the choice of the most negative."""
    rule: Rule | None

    @as_result
    def __call__(self, point: Point, /) -> Cut:
        if len(point) != len(self.sizes):
            expected = f"{len(self.sizes)} entries, one for each incentive row"
            raise Abort(InvalidInput("y", expected, str(len(point))))
        negative = [row for row, entry in enumerate(point) if entry.numerator < 0]
        if negative:
            return NonNegativityCut(
                min(negative, key=lambda row: point[row] * dyadic(1, self.sizes[row]))
            )
        if self.rule is None:
            laplacians, _ = self.incentives.whole_laplacians(DualVector(point))
            return ProductCut(stationary_product(laplacians))
        return purified_cut(self.incentives, DualVector(point), self.rule)
