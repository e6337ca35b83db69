"""The order of the rungs."""

from ce_fp._methods.auto.exact import ExactColumns, Pool
from ce_fp._methods.fold import Ledger, fold
from ce_fp._methods.options import Auto
from ce_fp._oracles.incentives import Incentives
from ce_fp._values.distributions import Distribution


def run_auto(incentives: Incentives, method: Auto, ledger: Ledger) -> tuple[Distribution, Ledger]:
    start = Pool(((0,) * len(incentives.rows.actions),))
    pool, ledger = fold(ExactColumns(incentives), start, ledger).finished()
    assert pool.answer is not None
    return pool.answer, ledger
