"""What is wrong with a cut that came from elsewhere, in words; None if nothing is."""

from fractions import Fraction
from operator import mul

from ce_fp._oracles.incentives import Incentives
from ce_fp._values.cuts import NonNegativityCut, OracleCall, ProductCut, PurifiedCut
from ce_fp._values.numbers import excerpt
from ce_fp._values.rows import Rows


def _below(index: object, count: int) -> bool:
    return isinstance(index, int) and 0 <= index < count


def malformation(rows: Rows, cut: object) -> str | None:
    """Why `cut` is no cut of a game with these rows."""
    if isinstance(cut, NonNegativityCut):
        return None if _below(cut.row, rows.count) else f"there is no row {excerpt(cut.row)}"
    if isinstance(cut, PurifiedCut):
        fits = isinstance(cut.profile, tuple) and len(cut.profile) == len(rows.actions)
        if fits and all(map(_below, cut.profile, rows.actions)):
            return None
        return "the profile is not a tuple of one action for each player"
    if isinstance(cut, ProductCut):
        fits = tuple(map(len, cut.product)) == rows.actions
        if fits and all(min(x) >= 0 and sum(x) == 1 for x in cut.product):
            return None
        return "the product is not one distribution over each player's actions"
    return f"it is a {type(cut).__name__}"


def falsehood(incentives: Incentives, call: OracleCall) -> str | None:
    """Why the cut does not hold at its query point."""
    y, cut = call.y.entries, call.cut
    if len(y) != incentives.rows.count:
        return f"y has {len(y)} entries, but the game has {incentives.rows.count} incentive rows"
    if flaw := malformation(incentives.rows, cut):
        return flaw
    if isinstance(cut, NonNegativityCut):
        return None if y[cut.row] < 0 else f"y[{cut.row}] is not negative"
    for row, entry in enumerate(y):
        if entry.numerator < 0:
            return f"y[{row}] is negative, so no cut on U applies"
    if isinstance(cut, PurifiedCut):
        depth = incentives.depth(call.y, cut.profile)
    else:
        depth = sum(map(mul, y, incentives.expected_column(cut.product)), Fraction(0))
    return None if depth >= 0 else f"the cut does not hold at y: y·U is {excerpt(depth)}"
