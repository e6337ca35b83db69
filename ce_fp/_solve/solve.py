"""The front door."""

from collections.abc import Callable
from fractions import Fraction
from time import monotonic
from typing import overload

from returns.result import Result

from ce_fp._finish.vertex import Vertex, feasible_vertex
from ce_fp._games.protocol import Game
from ce_fp._methods.auto.exact import distribution_of
from ce_fp._methods.auto.ladder import run_auto
from ce_fp._methods.fold import Ledger
from ce_fp._methods.options import Auto, Ellipsoid, Method, ProductEllipsoid
from ce_fp._oracles.incentives import Incentives
from ce_fp._solve.outcome import Outcome
from ce_fp._solve.request import Request
from ce_fp._solve.solution import MixtureSolution, Solution
from ce_fp._solve.trace import Trace
from ce_fp._values.budget import UNBOUNDED, Budget, Deadline, Progress, Stage
from ce_fp._values.cuts import DualVector, OracleCall, PurifiedCut
from ce_fp._values.distributions import Distribution
from ce_fp._values.errors import Abort, BrokenGame, CeError, as_result
from ce_fp._values.limits import DEFAULT_LIMITS, Limits
from ce_fp._values.objectives import Objective, Optimality
from ce_fp._values.rows import Concept

_AUTO = Auto()
_UNSTEADY = BrokenGame(
    "the answer failed its exact check, so the game's expected utility changes between calls"
)


@overload
def solve(
    game: Game,
    *,
    method: Auto | Ellipsoid = ...,
    concept: Concept = ...,
    objective: Objective | None = ...,
    budget: Budget = ...,
    vertex: bool = ...,
    trace: bool = ...,
    limits: Limits = ...,
    on_progress: Callable[[Progress], None] | None = ...,
) -> Result[Solution, CeError]: ...
@overload
def solve(
    game: Game,
    *,
    method: ProductEllipsoid,
    concept: Concept = ...,
    budget: Budget = ...,
    trace: bool = ...,
    limits: Limits = ...,
    on_progress: Callable[[Progress], None] | None = ...,
) -> Result[MixtureSolution, CeError]: ...
@overload
def solve(
    game: Game,
    *,
    method: Method,
    concept: Concept = ...,
    objective: Objective | None = ...,
    budget: Budget = ...,
    vertex: bool = ...,
    trace: bool = ...,
    limits: Limits = ...,
    on_progress: Callable[[Progress], None] | None = ...,
) -> Result[Solution | MixtureSolution, CeError]: ...
def solve(
    game: Game,
    *,
    method: Method = _AUTO,
    concept: Concept = Concept.CE,
    objective: Objective | None = None,
    budget: Budget = UNBOUNDED,
    vertex: bool = False,
    trace: bool = False,
    limits: Limits = DEFAULT_LIMITS,
    on_progress: Callable[[Progress], None] | None = None,
) -> Result[Solution | MixtureSolution, CeError]:
    """An exact equilibrium on at most 1 + Σ m_p(m_p − 1) profiles, checked in exact arithmetic.

    `objective` chooses among equilibria, `vertex` asks for a basic feasible solution, and `trace`
    keeps the oracle's calls for `verify` and `replay`. `on_progress` hears of every step.

    >>> from ce_fp import normal_form
    >>> pennies = normal_form([[[1, -1], [-1, 1]], [[-1, 1], [1, -1]]])
    >>> pennies.bind(solve).unwrap().distribution
    Distribution({(0, 0): 1/4, (0, 1): 1/4, (1, 0): 1/4, (1, 1): 1/4})
    """
    request = Request(game, method, concept, objective, budget, vertex, trace, limits)
    return _answer(request, on_progress)


@as_result
def _answer(
    request: Request, observer: Callable[[Progress], None] | None
) -> Solution | MixtureSolution:
    request.validate()
    deadline = Deadline.after(request.budget.seconds)
    ledger = Ledger(
        request.budget, deadline, calls=() if request.trace else None, observer=observer
    )
    incentives = Incentives.of(request.game, request.concept, request.limits)
    if request.objective is not None:
        from ce_fp._solve.objective import validate_objective

        validate_objective(request.objective, len(incentives.rows.actions))
    if isinstance(request.method, ProductEllipsoid):
        return _mixture(request, incentives, request.method, ledger)
    if isinstance(request.method, Ellipsoid):
        from ce_fp._methods.ellipsoid.algorithm import run_ellipsoid

        distribution, ledger = run_ellipsoid(incentives, request.method, ledger)
    else:
        distribution, ledger = run_auto(incentives, request.method, ledger)
    optimality = None
    if request.objective is not None:
        from ce_fp._solve.objective import optimise

        distribution, optimality, ledger = optimise(
            request.game, incentives, request.objective, distribution, ledger, request.limits
        )
    elif request.vertex and isinstance(request.method, Auto):
        distribution, ledger = _vertex_within(incentives, distribution, ledger)
    return _checked(request, incentives, distribution, optimality, ledger)


def _vertex_within(
    incentives: Incentives, distribution: Distribution, ledger: Ledger
) -> tuple[Distribution, Ledger]:
    started, support = monotonic(), list(distribution)
    found = feasible_vertex(incentives.scaled_columns(support), ledger.deadline_in("vertex"))
    if not isinstance(found, Vertex):
        raise Abort(_UNSTEADY)
    spent = Stage("vertex", 0, monotonic() - started)
    return distribution_of(support, found.weights), ledger.charged(spent)


def _checked(
    request: Request,
    incentives: Incentives,
    distribution: Distribution,
    optimality: Optimality | None,
    ledger: Ledger,
) -> Solution:
    started = monotonic()
    outcome = Outcome.of(incentives, distribution)
    if not outcome.is_equilibrium:
        raise Abort(_UNSTEADY)
    payoffs, marginals = outcome.payoffs, outcome.marginals
    trace = None
    if ledger.calls is not None:
        recorded = {call.cut for call in ledger.calls}
        origin = DualVector([Fraction(0)] * incentives.rows.count)
        seeds = [OracleCall(origin, cut) for cut in map(PurifiedCut, distribution)]
        missing = [call for call in seeds if call.cut not in recorded]
        trace = Trace.of(request.method, [*ledger.calls, *missing])
    stages = (*ledger.stages, Stage("exact check", 0, monotonic() - started))
    return Solution(
        request.game, request.concept, distribution, payoffs, marginals, stages, trace, optimality
    )


def _mixture(
    request: Request, incentives: Incentives, method: ProductEllipsoid, ledger: Ledger
) -> MixtureSolution:
    from ce_fp._methods.ellipsoid.algorithm import run_product_ellipsoid

    mixture, ledger = run_product_ellipsoid(incentives, method, ledger)
    started = monotonic()
    outcome = Outcome.of_mixture(incentives, mixture, ledger.deadline_in("exact check"))
    return MixtureSolution(
        request.game,
        request.concept,
        mixture,
        -min([Fraction(0), *outcome.slacks]),
        outcome.payoffs,
        outcome.marginals,
        (*ledger.stages, Stage("exact check", 0, monotonic() - started)),
        None if ledger.calls is None else Trace.of(method, ledger.calls),
    )
