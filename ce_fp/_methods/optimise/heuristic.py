"""The stages for a game with no exact search: improve the first equilibrium, and bound the rest."""

from functools import partial
from math import inf

import numpy as np

from ce_fp._games.kernels.tables import TableKernel
from ce_fp._methods.fold import Ledger
from ce_fp._methods.optimise.bounds import Bound, by_local_maxima
from ce_fp._methods.optimise.exactly import batch_size
from ce_fp._methods.optimise.floating import FloatColumns, Pool
from ce_fp._methods.optimise.problem import Problem, joined
from ce_fp._methods.optimise.proving import Attempt, ExactColumns
from ce_fp._methods.optimise.pulling import Pulling
from ce_fp._methods.optimise.scaling import Scaling
from ce_fp._methods.optimise.shares import fold_on_share, once_on_share
from ce_fp._oracles.best.local import LocalSearch
from ce_fp._values.arrays import Floats, Ints
from ce_fp._values.budget import UNBOUNDED, Deadline
from ce_fp._values.distributions import Distribution

# In rows: where the first-order master joins in, where it needs no simplex master after it if it
# succeeds, and where its profiles are too many for the simplex master even if it fails.
_SIMPLEX_ALONE, _SIMPLEX_TOO, _SIMPLEX_AT_ALL = 120, 300, 700
_SIMPLEX_WORK = 4_000_000
_PULLING_ROUNDS, _PULLING_WORK = 200, 200_000_000
_LARGEST_RELAXATION = 15_000_000


def improved(
    problem: Problem, start: Distribution, ledger: Ledger, *, vertex: bool
) -> tuple[list[Distribution], Ledger]:
    """Candidates for a better answer, for the caller to check. With `vertex`, vertices alone.

    With no budget the work is counted. With one, it goes on while it finds better profiles.
    """
    held, rows = problem.incentives.batch(list(start)), len(problem.lifted)
    scaling, kernel = Scaling.of(problem, held), problem.incentives.kernel
    search, batch = (
        LocalSearch(kernel.fast(levels=True), kernel.actions),
        min(batch_size(problem), 64),
    )
    effort = 1 if ledger.budget == UNBOUNDED else inf

    def pricing(multipliers: Floats, support: Ints, seed: int, deadline: Deadline) -> Ints:
        return search.improved(scaling.score_weights(multipliers), support, batch, seed, deadline)

    candidates: list[Distribution | None] = []
    profiles = held
    if rows > _SIMPLEX_ALONE:
        pulling = Pulling(scaling, pricing, _PULLING_ROUNDS * effort, _PULLING_WORK * effort)
        begin = partial(pulling.begin, held, np.array(list(map(float, start.values()))))
        begun, ledger = once_on_share("first columns", begin, ledger, 0.5)
        if begun is None:
            return [], ledger
        last = rows > _SIMPLEX_TOO and not vertex
        pulled, ledger = fold_on_share(pulling, begun, ledger, 0.8 if last else 0.4)
        candidates = [] if vertex else [pulled.candidate]
        if pulled.best is not None:
            profiles = joined(held, pulled.best[0])
        elif rows <= _SIMPLEX_AT_ALL:
            profiles = joined(held, pulled.profiles)
        if last and (pulled.best is not None or len(held) > _SIMPLEX_AT_ALL):
            return list(filter(None, candidates)), ledger
    stepper = FloatColumns(scaling, pricing, _SIMPLEX_WORK * effort)
    pool, ledger = fold_on_share(stepper, Pool.of(scaling, profiles, len(held)), ledger, 0.6)
    finish, attempt = ExactColumns(problem, None, batch), Attempt(pool.profiles, pool.basis)
    attempt, ledger = fold_on_share(finish, attempt, ledger, 0.9, all_steps=True)
    return list(filter(None, [attempt.answer, *candidates])), ledger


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
