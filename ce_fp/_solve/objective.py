"""From a first equilibrium to the best one, or to a better one with a bound on the best."""

from fractions import Fraction
from functools import partial
from operator import attrgetter, itemgetter

from attrs import evolve

from ce_fp._games.protocol import Game
from ce_fp._methods.fold import Ledger
from ce_fp._methods.optimise.bounds import Bound, by_ranges
from ce_fp._methods.optimise.exactly import within_budget
from ce_fp._methods.optimise.heuristic import improved, relaxed
from ce_fp._methods.optimise.plan import Plan, exact_plan
from ce_fp._methods.optimise.problem import Goal, Problem
from ce_fp._methods.optimise.shares import once_on_share, sooner
from ce_fp._oracles.incentives import Incentives
from ce_fp._solve.default import UNSTEADY
from ce_fp._solve.outcome import Outcome
from ce_fp._values.distributions import Distribution
from ce_fp._values.errors import Abort, BudgetExhausted, InvalidInput
from ce_fp._values.limits import Limits
from ce_fp._values.numbers import NotRational, excerpt, to_rational
from ce_fp._values.objectives import (
    Maximin,
    MinWelfare,
    NotProvenOptimal,
    Objective,
    Optimality,
    ProvenOptimal,
    Weighted,
)


def validate_objective(objective: Objective, players: int) -> None:
    _goal(objective, players)


def _goal(objective: Objective, players: int) -> Goal:
    if not isinstance(objective, Weighted):
        sign = -1 if isinstance(objective, MinWelfare) else 1
        return Goal((Fraction(sign),) * players, least=isinstance(objective, Maximin))
    if not isinstance(objective.weights, tuple) or len(objective.weights) != players:
        expected = f"a list of one weight for each of {players} players"
        raise Abort(InvalidInput("objective.weights", expected, excerpt(objective.weights)))
    weights = []
    for player, weight in enumerate(objective.weights):
        place = f"objective.weights[{player}]"
        try:
            weights.append(to_rational(weight, place))
        except NotRational as error:
            raise Abort(InvalidInput(place, "a finite rational number", str(error))) from None
    return Goal(tuple(weights))


def optimise(
    game: Game,
    incentives: Incentives,
    objective: Objective,
    start: Distribution,
    ledger: Ledger,
    limits: Limits,
    *,
    vertex: bool = False,
) -> tuple[Distribution, Optimality, Ledger]:
    """A budget that runs out leaves the best equilibrium so far, unless a `vertex` is owed."""
    goal = _goal(objective, len(incentives.rows.actions))
    problem, support = Problem.of(incentives, goal), incentives.batch(list(start))
    # The exact checks that follow cannot be cut short, so some of the time is kept for them.
    deadline, ledger = ledger.deadline, evolve(ledger, deadline=sooner(ledger.deadline, 0.85))
    planning = partial(exact_plan, game, incentives, goal, limits)
    plan, ledger = once_on_share("choice of search", planning, ledger, 0.5)
    if plan is None:
        bound, ledger = relaxed(problem, support, ledger, 0.2)
        found, ledger = improved(problem, start, ledger, vertex=vertex)
    else:
        require_steady(plan, incentives, start)
        best, bound, ledger = within_budget(plan, support, ledger, vertex=vertex)
        found = [] if best is None else [best]
    if vertex and not found:
        raise Abort(_exhausted(ledger))
    # An exact optimum over the first equilibrium's profiles is no worse than it. A rounding may be.
    value, answer = _best_of(problem, found if found and plan is not None else [*found, start])
    if bound is None or bound.height > value:
        bounds = [bound, by_ranges(game, problem)]
        if plan is not None:
            further, ledger = relaxed(problem, support, ledger, 0.5)
            bounds.append(further)
        bound = min(filter(None, bounds), key=attrgetter("height"), default=None)
    return answer, _claim(objective, goal, value, bound), evolve(ledger, deadline=deadline)


def _best_of(problem: Problem, candidates: list[Distribution]) -> tuple[Fraction, Distribution]:
    """The first of the best equilibria among them, with its value."""
    outcomes = [(Outcome.of(problem.incentives, answer), answer) for answer in candidates]
    valued = [(problem.goal.value(o.payoffs), answer) for o, answer in outcomes if o.is_equilibrium]
    if not valued:
        raise Abort(UNSTEADY)
    return max(valued, key=itemgetter(0))


def require_steady(plan: Plan, incentives: Incentives, start: Distribution) -> None:
    """A user's class, once written out, must still have the first equilibrium."""
    written = plan.problem.incentives
    if written is not incentives and not Outcome.of(written, start).is_equilibrium:
        raise Abort(UNSTEADY)


def _exhausted(ledger: Ledger) -> BudgetExhausted:
    steps = ledger.budget.steps
    if steps is not None and ledger.steps >= steps:
        return BudgetExhausted("steps", steps, "vertex")
    return BudgetExhausted("seconds", ledger.deadline.seconds, "vertex")


def _claim(objective: Objective, goal: Goal, value: Fraction, bound: Bound | None) -> Optimality:
    """In the objective's own terms: a goal is always maximised, and `MinWelfare`'s is negated."""
    sign = -1 if isinstance(objective, MinWelfare) else 1
    stated = Weighted(goal.weights) if isinstance(objective, Weighted) else objective
    if bound is None:
        return NotProvenOptimal(stated, sign * value, None, None)
    if bound.height == value:
        return ProvenOptimal(stated, sign * value, bound.proof)
    return NotProvenOptimal(stated, sign * value, sign * bound.height, bound.proof)
