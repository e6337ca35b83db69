"""The stages for a game with an exact search. Given the budget, they end in a proof."""

from functools import partial
from math import inf, prod

import numpy as np
from attrs import evolve

from ce_fp._finish.optimum import optimum
from ce_fp._methods.auto.pool import distribution_of
from ce_fp._methods.fold import Ledger, fold
from ce_fp._methods.optimise.bounds import Bound
from ce_fp._methods.optimise.floating import FloatColumns, Pool
from ce_fp._methods.optimise.plan import FEW_ORBITS, Plan
from ce_fp._methods.optimise.problem import Problem, joined
from ce_fp._methods.optimise.proving import Attempt, ExactColumns
from ce_fp._methods.optimise.reduction import reduced
from ce_fp._methods.optimise.rotation import rotated
from ce_fp._methods.optimise.scaling import Scaling
from ce_fp._methods.optimise.shares import fold_on_share, once_on_share
from ce_fp._oracles.best.elimination import Elimination
from ce_fp._oracles.best.local import LocalSearch
from ce_fp._values.arrays import Floats, Ints, magnitude
from ce_fp._values.budget import Deadline
from ce_fp._values.distributions import Distribution, Profile

_ALL_AT_ONCE = 256
"""Up to this many profiles, the program is simply written out."""
_MANY_PLAYERS = 21
_MOST_TO_REDUCE, _LONGEST_TO_REDUCE = 150, 2**80
_HEAD_START_ENTRIES = 200_000
_HEAD_START_SAVING = 1_000
"""How many profiles there must be for each entry of the buckets."""


def batch_size(problem: Problem) -> int:
    return min(max(3 * len(problem.lifted), 16), 128)


def within_budget(
    plan: Plan, start: Ints, ledger: Ledger, *, vertex: bool
) -> tuple[Distribution | None, Bound | None, Ledger]:
    """The best answer and the lowest bound that were reached. `start` holds an equilibrium."""
    problem = plan.problem
    attempt, ledger = _proposed(plan, start, ledger, 0.6)
    stepper = ExactColumns(problem, plan.search, batch_size(problem))
    attempt, ledger = fold_on_share(stepper, attempt, ledger, 0.8, all_steps=True)
    answer, ceiling = attempt.answer, attempt.ceiling
    if answer is not None and problem.is_pooled:
        own, spread = Problem.of(problem.incentives, problem.goal), rotated(answer, problem.classes)
        answer, ledger = once_on_share("vertex", partial(_vertex, own, spread), ledger, 0.7)
        if answer is None and not vertex and len(spread) <= len(own.lifted):
            answer = spread
    if ceiling is None:
        return answer, None, ledger
    return answer, Bound(ceiling.height / problem.scale, plan.proof(ceiling.multipliers)), ledger


def prove(plan: Plan, start: Ints, ledger: Ledger) -> tuple[Distribution, Ledger]:
    """An optimum of the problem, pooled as it is. Aborts when the budget runs out."""
    attempt, ledger = _proposed(plan, start, ledger, 1)
    stepper = ExactColumns(plan.problem, plan.search, batch_size(plan.problem))
    attempt, ledger = fold(stepper, attempt, ledger).finished()
    assert attempt.answer is not None
    return attempt.answer, ledger


def best_profile(plan: Plan, deadline: Deadline) -> Profile:
    """A profile at which a single goal is highest, incentives aside."""
    problem = plan.problem
    found = plan.search.shortlist(
        problem.score_weights([0] * problem.constraints + [1]), 1, deadline
    )
    return tuple(found[problem.columns(found)[:, -1].argmax()].tolist())


def _proposed(plan: Plan, start: Ints, ledger: Ledger, share: float) -> tuple[Attempt, Ledger]:
    search = plan.search
    if plan.problem.orbits <= (FEW_ORBITS if plan.problem.is_pooled else _ALL_AT_ONCE):
        return Attempt(plan.problem.representatives()), ledger
    scaling, batch = Scaling.of(plan.problem, start), batch_size(plan.problem)
    attempt, centre = Attempt(start), None
    if isinstance(search, Elimination) and not plan.problem.is_pooled and _suits_head_start(search):
        attempt, centre, ledger = _head_start(scaling, search, start, ledger, share)
        if ExactColumns(plan.problem, search, batch).done(attempt):
            return attempt, ledger

    # Among many players the best profiles differ in a few actions only, and add little each.
    kernel, local = plan.problem.incentives.kernel, None
    if isinstance(search, Elimination) and len(kernel.actions) >= _MANY_PLAYERS:
        local = LocalSearch(kernel.fast(levels=True), kernel.actions)

    def pricing(multipliers: Floats, support: Ints, seed: int, deadline: Deadline) -> Ints:
        weights = scaling.score_weights(multipliers)
        best = search.promising(weights, batch if local is None else batch // 4, deadline)
        if local is None:
            return best
        return np.concatenate([best, local.improved(weights, support, batch, seed, deadline)])

    pool = Pool.of(scaling, attempt.profiles, len(attempt.profiles), centre)
    pool, ledger = fold_on_share(FloatColumns(scaling, pricing, inf), pool, ledger, share)
    return evolve(attempt, profiles=pool.profiles, basis=pool.basis, priced=True), ledger


def _suits_head_start(search: Elimination) -> bool:
    most = min(_HEAD_START_ENTRIES, prod(search.kernel.actions) // _HEAD_START_SAVING)
    return search.entries <= most and any(bucket.factors for bucket in search.buckets)


def _head_start(
    scaling: Scaling, search: Elimination, start: Ints, ledger: Ledger, share: float
) -> tuple[Attempt, Floats | None, Ledger]:
    """An attempt that is usually a proof already, and multipliers to go on from if it is not."""
    # These load SciPy, which small games should not wait for.
    from ce_fp._methods.optimise.junction import head_start
    from ce_fp._methods.optimise.local_columns import LocalColumns
    from ce_fp._methods.optimise.snapping import Snapping

    solving = partial(head_start, LocalColumns(scaling, search.kernel), search.buckets)
    found, ledger = once_on_share("junction tree", solving, ledger, share)
    if found is None:
        return Attempt(start), None, ledger
    profiles, interior = found
    exact = ExactColumns(scaling.problem, search, batch_size(scaling.problem))
    snapping = Snapping(exact, scaling, interior)
    begun = snapping.begin(Attempt(joined(start, profiles)))
    (attempt, _), ledger = fold_on_share(snapping, begun, ledger, max(share, 0.8))
    return attempt, interior, ledger


def _vertex(problem: Problem, answer: Distribution, deadline: Deadline) -> Distribution:
    """A vertex on the same profiles that is at least as good."""
    profiles = problem.incentives.batch(list(answer))
    program = problem.program(profiles)
    # A reduction begins with one call to FLINT, which no deadline can interrupt.
    if len(profiles) <= _MOST_TO_REDUCE and magnitude(program.columns) < _LONGEST_TO_REDUCE:
        return distribution_of(profiles.tolist(), reduced(program, list(answer.values()), deadline))
    return distribution_of(profiles.tolist(), optimum(program, deadline).weights)
