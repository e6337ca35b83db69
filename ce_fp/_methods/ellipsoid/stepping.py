"""The fold as users drive it: one step, lazily, or up to a budget."""

from collections.abc import Callable, Iterator
from typing import TypeVar, cast

from returns.result import Failure, Result, Success

from ce_fp._methods.ellipsoid.enclosure import HalfSpace, Point, upright
from ce_fp._methods.ellipsoid.region import Region
from ce_fp._methods.ellipsoid.search import Answer, Oracle, Search, State
from ce_fp._methods.ellipsoid.settings import (
    rational,
    refuse,
    require_count,
    require_room,
    validate_spending,
)
from ce_fp._methods.fold import Ledger, advances
from ce_fp._methods.fold import fold as drive
from ce_fp._methods.options import START_PRECISION
from ce_fp._values.budget import UNBOUNDED, Budget, Deadline
from ce_fp._values.errors import BudgetExhausted, CeError, as_result
from ce_fp._values.limits import DEFAULT_LIMITS, Limits
from ce_fp._values.numbers import Number

Error = TypeVar("Error")


@as_result
def ball(
    dimension: int,
    *,
    radius: Number,
    log_ratio: Number,
    deep: bool = True,
    precision: int = START_PRECISION,
    limits: Limits = DEFAULT_LIMITS,
) -> State[HalfSpace | None]:
    """The start of a search, within `radius` of 0, for a point that an oracle accepts.

    The search gives up once the volume is below exp(`log_ratio`) times the ball's.
    """
    require_count("dimension", dimension)
    require_count("precision", precision)
    validate_spending(UNBOUNDED, limits)
    require_room(dimension, precision, limits)
    size, least = rational("radius", radius, limits), rational("log_ratio", log_ratio, limits)
    if size <= 0:
        refuse("radius", "a positive number", radius)
    if least >= 0:
        refuse("log_ratio", "a negative number", log_ratio)
    return State(upright([0] * dimension, size, precision), Region(dimension, least, deep))


def step(
    oracle: Callable[[Point], Result[Answer, Error]], state: State[Answer]
) -> Result[State[Answer], Error | CeError]:
    """The state after one more cut. A state that is over stays as it is."""
    return next(states(oracle, state), Success(state))


def states(
    oracle: Callable[[Point], Result[Answer, Error]], state: State[Answer]
) -> Iterator[Result[State[Answer], Error | CeError]]:
    """The states after `state`, each computed when it is asked for. A `Failure` is the last."""
    search = _search(oracle, state)
    if isinstance(search, Failure):
        return iter([Failure(search.failure())])
    return (advance.map(lambda a: a.state) for advance in advances(search.unwrap(), state))


def fold(
    oracle: Callable[[Point], Result[Answer, Error]],
    state: State[Answer],
    *,
    budget: Budget = UNBOUNDED,
) -> Result[State[Answer], Error | CeError]:
    """The last state, or the oracle's `Failure`.

    Where the budget runs out first, the state has no `ending`, and folding it again goes on to
    the same end as an unbroken fold.
    """
    search = _search(oracle, state, budget)
    if isinstance(search, Failure):
        return Failure(search.failure())
    stepper = search.unwrap()
    halt = drive(stepper, state, Ledger(budget, Deadline.after(budget.seconds)))
    paused = isinstance(halt.error, BudgetExhausted) and halt.error.stage == stepper.name
    return Success(halt.state) if halt.error is None or paused else Failure(halt.error)


@as_result
def _search(
    oracle: Callable[[Point], Result[Answer, Error]],
    state: State[Answer],
    budget: Budget = UNBOUNDED,
) -> Search[Answer]:
    if not callable(oracle):
        refuse("oracle", "a function from a point to a Result", oracle)
    if not isinstance(state, State):
        refuse("state", "a State, such as `ball` and `start` wrap in their Result", state)
    validate_spending(budget, DEFAULT_LIMITS)
    # The driver hands an oracle's error back without looking into it, whatever its type.
    return Search(cast("Oracle[Answer]", oracle), "ellipsoid.fold")
