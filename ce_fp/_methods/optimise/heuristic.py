"""The stages for a game with no exact search: improve the first equilibrium, and bound the rest."""

from functools import partial
from math import inf

from ce_fp._games.kernels.tables import TableKernel
from ce_fp._methods.fold import Ledger
from ce_fp._methods.optimise.bounds import Bound, by_local_maxima
from ce_fp._methods.optimise.exactly import batch_size
from ce_fp._methods.optimise.floating import FloatColumns, Pool
from ce_fp._methods.optimise.problem import Problem
from ce_fp._methods.optimise.proving import Attempt, ExactColumns
from ce_fp._methods.optimise.scaling import Scaling
from ce_fp._methods.optimise.shares import fold_on_share, once_on_share
from ce_fp._oracles.best.local import LocalSearch
from ce_fp._values.arrays import Floats, Ints
from ce_fp._values.budget import UNBOUNDED, Deadline
from ce_fp._values.distributions import Distribution

_SIMPLEX_WORK = 6_000_000
_LARGEST_RELAXATION = 15_000_000


def improved(
    problem: Problem, start: Ints, ledger: Ledger, *, vertex: bool
) -> tuple[Distribution | None, Ledger]:
    """With no budget the work is counted. With one, it goes on while it finds better profiles."""
    scaling, kernel = Scaling.of(problem, start), problem.incentives.kernel
    search, batch = LocalSearch(kernel.fast(levels=True), kernel.actions), batch_size(problem)

    def pricing(multipliers: Floats, support: Ints, seed: int, deadline: Deadline) -> Ints:
        return search.improved(scaling.score_weights(multipliers), support, batch, seed, deadline)

    stepper = FloatColumns(scaling, pricing, _SIMPLEX_WORK if ledger.budget == UNBOUNDED else inf)
    pool, ledger = fold_on_share(stepper, Pool.of(scaling, start, len(start)), ledger, 0.6)
    finish, attempt = ExactColumns(problem, None, batch), Attempt(pool.profiles, pool.basis)
    attempt, ledger = fold_on_share(finish, attempt, ledger, 0.9, all_steps=True)
    return attempt.answer, ledger


def relaxed(
    problem: Problem, start: Ints, ledger: Ledger, share: float
) -> tuple[Bound | None, Ledger]:
    """The relaxation's bound, for a game of tables."""
    kernel = problem.incentives.kernel
    if not isinstance(kernel, TableKernel) or not kernel.stacks or not ledger.deadline.remaining:
        return None, ledger
    # These load SciPy, which small games should not wait for.
    from ce_fp._methods.optimise.local_columns import LocalColumns
    from ce_fp._methods.optimise.relaxation import Relaxation

    scaling = Scaling.of(problem, start)
    local, point = LocalColumns(scaling, kernel), problem.lifted / problem.lifted.sum()
    if local.size <= _LARGEST_RELAXATION:
        relaxation, ledger = once_on_share(
            "relaxation", partial(Relaxation.of, local), ledger, share
        )
        if relaxation is not None:
            cooled, ledger = fold_on_share(relaxation, relaxation.begin(), ledger, share)
            point = cooled.best
    return once_on_share(
        "exact bound", lambda _: by_local_maxima(scaling, kernel, point), ledger, 1
    )
