"""The order of the rungs. Each puts up a candidate or gives up, and only rationals accept one."""

from collections.abc import Generator, Iterator
from typing import TypeAlias

import numpy as np

from ce_fp._methods.auto.exact import ExactMaster, ExactPivoting
from ce_fp._methods.auto.first_order import FirstOrder
from ce_fp._methods.auto.pure import PureSearch
from ce_fp._methods.auto.simplex import Simplex, Tableau
from ce_fp._methods.fold import Ledger, fold
from ce_fp._methods.options import Auto
from ce_fp._oracles.batch import BatchOracle
from ce_fp._oracles.incentives import Incentives
from ce_fp._values.distributions import Distribution

Attempt: TypeAlias = tuple[Distribution | None, Ledger]

# Up to here the simplex master is quickest, and its vertices have the simplest fractions.
_FEW_ROWS = 64
# Between these sizes pivoting to a Nash equilibrium, where it applies, is quicker than any master.
_VERY_FEW_ROWS, _SOME_ROWS = 24, 100
_FIRST_PROFILES = 64
_MARGINS = (0.005, 0.003, 0.001, 0.0003, 0.0001)
# Past here the simplex master is so slow that smaller margins are worth trying first.
_MANY_ROWS = 256


def attempts(incentives: Incentives, method: Auto, ledger: Ledger) -> Iterator[Attempt]:
    """Lazily, each rung's candidate with the ledger so far. The last is always an equilibrium."""
    for kernel in incentives.kernel.approximations():
        oracle = BatchOracle.of(incentives.rows, kernel)
        tableau, ledger = yield from _in_floats(incentives, oracle, method, ledger)
    start = ExactMaster(tuple(map(tuple, tableau.profiles.tolist())), tableau.basis)
    last, ledger = fold(ExactPivoting(incentives), start, ledger).finished()
    yield last.candidate, ledger


def _in_floats(
    incentives: Incentives, oracle: BatchOracle, method: Auto, ledger: Ledger
) -> Generator[Attempt, None, tuple[Tableau, Ledger]]:
    seed = method.seed
    if method.pure_search:
        search = PureSearch(oracle, seed)
        walk, ledger = fold(search, search.start(), ledger).finished()
        yield walk.candidate, ledger
    rows = incentives.rows.count
    profiles = oracle.random_profiles(
        min(_FIRST_PROFILES + rows // 8, 3 * _FIRST_PROFILES), np.random.default_rng(seed)
    )
    nash_first = rows <= _SOME_ROWS or len(incentives.rows.actions) == 2
    if rows > _VERY_FEW_ROWS and nash_first:
        candidate, ledger = _through_nash(incentives, oracle, seed, ledger)
        yield candidate, ledger
    if rows > _FEW_ROWS:
        descent = FirstOrder(oracle, seed, _MARGINS[0])
        master, ledger = fold(descent, descent.start(profiles), ledger).finished()
        yield master.candidate, ledger
        if not nash_first:
            candidate, ledger = _through_nash(incentives, oracle, seed, ledger)
            yield candidate, ledger
        for margin in _MARGINS[1:] if rows > _MANY_ROWS else ():
            descent = FirstOrder(oracle, seed, margin)
            master, ledger = fold(descent, descent.resume(master), ledger).finished()
            yield master.candidate, ledger
        profiles = master.profiles
    simplex = Simplex(incentives, oracle, seed)
    tableau, ledger = fold(simplex, simplex.start(profiles), ledger).finished()
    yield tableau.candidate, ledger
    return tableau, ledger


def _through_nash(
    incentives: Incentives, oracle: BatchOracle, seed: int, ledger: Ledger
) -> Attempt:
    """With no slack to be had, equilibria lie at or near Nash equilibria, which show the face."""
    if not oracle.seems_pairwise():
        return None, ledger
    # These load SciPy, which takes longer than most small games take to solve.
    from ce_fp._methods.auto.lemke import Lemke
    from ce_fp._methods.auto.thinning import Groups, Thinning
    from ce_fp._oracles.pairwise import AffinePayoffs

    payoffs = AffinePayoffs.of(oracle, ledger.deadline_in(Lemke.name))
    lemke = Lemke.of(payoffs, seed)
    path, ledger = fold(lemke, lemke.start(), ledger).finished()
    if path.supports is None:
        return None, ledger
    thinning = Thinning.of(incentives, payoffs, path.supports, seed)
    groups, ledger = fold(thinning, Groups(), ledger).finished()
    return groups.candidate, ledger
