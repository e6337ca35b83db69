"""What two players can earn: in equilibrium, and at all."""

from fractions import Fraction
from math import gcd, lcm
from typing import final

from attrs import evolve, field, frozen

from ce_fp._games.protocol import Game
from ce_fp._methods.fold import Ledger
from ce_fp._methods.optimise.exactly import best_profile, prove
from ce_fp._methods.optimise.plan import Plan, exact_plan
from ce_fp._methods.optimise.problem import Goal, joined
from ce_fp._methods.options import Auto
from ce_fp._oracles.incentives import Incentives
from ce_fp._oracles.law_check import spot_check
from ce_fp._solve.default import run_auto
from ce_fp._solve.objective import require_steady
from ce_fp._solve.outcome import Outcome
from ce_fp._solve.region_hull import Point, polygon
from ce_fp._solve.request import Request
from ce_fp._values.budget import UNBOUNDED, Budget, Deadline
from ce_fp._values.distributions import Distribution
from ce_fp._values.errors import Abort, InvalidInput, LimitExceeded, as_result
from ce_fp._values.limits import DEFAULT_LIMITS, Limits
from ce_fp._values.numbers import excerpt, is_integer
from ce_fp._values.reprs import brief
from ce_fp._values.rows import Concept


@final
@frozen
class PayoffRegion:
    """A convex polygon of expected payoffs to the players `first` and `second`."""

    first: int
    second: int
    vertices: tuple[tuple[Fraction, Fraction], ...] = field(repr=brief)
    """The corners, counter-clockwise from the least. A point has one, and a segment two."""


@as_result
def payoff_region(
    game: Game,
    first: int = 0,
    second: int = 1,
    *,
    concept: Concept = Concept.CE,
    budget: Budget = UNBOUNDED,
    limits: Limits = DEFAULT_LIMITS,
) -> PayoffRegion:
    """Exactly the payoffs that two players can have in an equilibrium.

    Every edge is proven, so a game that no exact search fits gives `LimitExceeded`.

    >>> from ce_fp import normal_form
    >>> chicken = normal_form([[[6, 2], [7, 0]], [[6, 7], [2, 0]]]).unwrap()
    >>> [f"{x}, {y}" for x, y in payoff_region(chicken).unwrap().vertices]
    ['2, 7', '18/5, 18/5', '7, 2', '21/4, 21/4']
    """
    incentives, plan, ledger = _prepared(game, first, second, concept, budget, limits)
    start, _, ledger = run_auto(incentives, Auto(), ledger)
    require_steady(plan, incentives, start)
    known = incentives.batch(list(start))

    def furthest(direction: Point) -> Point:
        nonlocal known, ledger
        answer, ledger = prove(_aimed(plan, first, second, direction), known, ledger)
        known = joined(incentives.batch(list(answer)), known)[: 3 * len(plan.problem.lifted)]
        return _payoffs(plan, answer, first, second)

    return PayoffRegion(int(first), int(second), polygon(furthest))


@as_result
def feasible_region(
    game: Game,
    first: int = 0,
    second: int = 1,
    *,
    budget: Budget = UNBOUNDED,
    limits: Limits = DEFAULT_LIMITS,
) -> PayoffRegion:
    """Exactly the payoffs that two players can have under any distribution, obeyed or not."""
    _, plan, ledger = _prepared(game, first, second, Concept.CCE, budget, limits)
    deadline = ledger.deadline_in("feasible region")

    def furthest(direction: Point) -> Point:
        profile = best_profile(_aimed(plan, first, second, direction), deadline)
        return _payoffs(plan, Distribution([(profile, Fraction(1))]), first, second)

    return PayoffRegion(int(first), int(second), polygon(furthest))


def _prepared(
    game: Game, first: int, second: int, concept: Concept, budget: Budget, limits: Limits
) -> tuple[Incentives, Plan, Ledger]:
    Request(game, Auto(), concept, None, budget, False, False, limits).validate()
    ledger = Ledger(budget, Deadline.after(budget.seconds))
    incentives, deadline = Incentives.of(game, concept, limits), ledger.deadline_in("region")
    players = len(incentives.rows.actions)
    for place, player in ("first", first), ("second", second):
        if not is_integer(player) or not 0 <= player < players:
            raise Abort(InvalidInput(place, f"a player from 0 to {players - 1}", excerpt(player)))
    if first == second:
        raise Abort(InvalidInput("second", "another player", f"player {first} again"))
    spot_check(game, deadline)
    indifferent = Goal((Fraction(0),) * players)
    plan = exact_plan(game, incentives, indifferent, limits, deadline, apart=(first, second))
    if plan is None:
        found = "more profiles than an exact search for the region may visit"
        raise Abort(LimitExceeded("game", "enumeration", limits.enumeration, found))
    return incentives, plan, ledger


def _aimed(plan: Plan, first: int, second: int, direction: Point) -> Plan:
    scale = Fraction(
        lcm(*(x.denominator for x in direction)), gcd(*(x.numerator for x in direction))
    )
    weights = [Fraction(0)] * len(plan.problem.goal.weights)
    weights[first], weights[second] = (x * scale for x in direction)
    return evolve(plan, problem=evolve(plan.problem, goal=Goal(tuple(weights))))


def _payoffs(plan: Plan, distribution: Distribution, first: int, second: int) -> Point:
    """Pooling moves the other players about, which changes nothing for these two."""
    payoffs = Outcome.of(plan.problem.incentives, distribution).payoffs
    return payoffs[first], payoffs[second]
