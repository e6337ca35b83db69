"""Many games on any executor: in order, and with each failure kept to its own game."""

from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import BrokenExecutor, Executor, Future
from functools import partial
from typing import Final, TypeAlias, TypeVar, overload

from returns.result import Failure, Result

from ce_fp._games.protocol import Game
from ce_fp._methods.options import Auto, Ellipsoid, Method, ProductEllipsoid
from ce_fp._solve.solution import MixtureSolution, Solution
from ce_fp._solve.solve import solve
from ce_fp._values.budget import UNBOUNDED, Budget
from ce_fp._values.errors import CeError, WorkerFailed
from ce_fp._values.limits import DEFAULT_LIMITS, Limits
from ce_fp._values.objectives import Objective
from ce_fp._values.rows import Concept
from ce_fp._values.wording import short_label

_Item = TypeVar("_Item")
_Value = TypeVar("_Value")
_Games: TypeAlias = Iterable[Game | Result[Game, CeError]]
_Workers: TypeAlias = Executor | Callable[[], Executor]
_AUTO: Final = Auto()


@overload
def solve_many(
    games: _Games,
    executor: _Workers,
    *,
    method: Auto | Ellipsoid = ...,
    concept: Concept = ...,
    objective: Objective | None = ...,
    budget: Budget = ...,
    vertex: bool = ...,
    trace: bool = ...,
    limits: Limits = ...,
) -> tuple[Result[Solution, CeError], ...]: ...
@overload
def solve_many(
    games: _Games,
    executor: _Workers,
    *,
    method: ProductEllipsoid,
    concept: Concept = ...,
    budget: Budget = ...,
    trace: bool = ...,
    limits: Limits = ...,
) -> tuple[Result[MixtureSolution, CeError], ...]: ...
@overload
def solve_many(
    games: _Games,
    executor: _Workers,
    *,
    method: Method,
    concept: Concept = ...,
    objective: Objective | None = ...,
    budget: Budget = ...,
    vertex: bool = ...,
    trace: bool = ...,
    limits: Limits = ...,
) -> tuple[Result[Solution | MixtureSolution, CeError], ...]: ...
def solve_many(
    games: _Games,
    executor: _Workers,
    *,
    method: Method = _AUTO,
    concept: Concept = Concept.CE,
    objective: Objective | None = None,
    budget: Budget = UNBOUNDED,
    vertex: bool = False,
    trace: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> tuple[Result[Solution | MixtureSolution, CeError], ...]:
    """`solve` each game with these options and a budget of its own: one result a game, in order.

    A game may still be wrapped in its `Result`; a `Failure` keeps its place. A task that raises,
    cannot be sent or loses its worker gives `WorkerFailed`.

    An executor is used and left open. A process pool breaks for good when one worker dies, so
    `executor` may also be a function that makes one: then the other games go to a new pool.

    >>> from concurrent.futures import ThreadPoolExecutor
    >>> from ce_fp import normal_form
    >>> games = [normal_form([[1, 5]]), normal_form([[1, "five"]])]
    >>> solved, failed = solve_many(games, ThreadPoolExecutor)
    >>> solved.unwrap().payoffs, failed.failure().place
    ((Fraction(5, 1),), 'payoffs[0][1]')
    """
    solver = partial(
        solve,
        method=method,
        concept=concept,
        objective=objective,
        budget=budget,
        vertex=vertex,
        trace=trace,
        limits=limits,
    )
    return map_results(partial(_solve_one, solver), tuple(games), executor)


def _solve_one(
    solver: Callable[[Game], Result[_Value, CeError]], game: Game | Result[Game, CeError]
) -> Result[_Value, CeError]:
    return game.bind(solver) if isinstance(game, Result) else solver(game)


def map_results(
    task: Callable[[_Item], Result[_Value, CeError]], items: Sequence[_Item], executor: _Workers
) -> tuple[Result[_Value, CeError], ...]:
    """`task` of each item. Executors that this function made, it replaces when they break."""
    if isinstance(executor, Executor) or not callable(executor):
        return tuple(map(_reported, _attempt(task, items, executor)))
    outcomes: dict[int, Result[_Value, CeError] | BaseException] = {}
    batches: list[Sequence[int]] = [range(len(items))]
    while batches:
        batch = batches.pop()
        with executor() as fresh:
            attempted = _attempt(task, [items[k] for k in batch], fresh)
        outcomes.update(zip(batch, attempted, strict=True))
        lost = [k for k in batch if isinstance(outcomes[k], BrokenExecutor)]
        if len(batch) > 1:
            # Tasks start in order, so the culprit is among the first lost. Alone, it is known.
            batches += filter(None, [lost[1:], lost[:1]])
    return tuple(_reported(outcomes[k]) for k in range(len(items)))


def _attempt(
    task: Callable[[_Item], Result[_Value, CeError]], items: Sequence[_Item], executor: Executor
) -> list[Result[_Value, CeError] | BaseException]:
    # Executors differ in what they raise and when, so every exception is one item's outcome.
    submit = executor.submit
    futures: list[Future[Result[_Value, CeError]]] = []
    try:
        for item in items:
            try:
                futures.append(submit(_guarded, task, item))
            except Exception as error:
                futures.append(Future())
                futures[-1].set_exception(error)
        return [_awaited(future) for future in futures]
    finally:
        for future in futures:
            future.cancel()  # After Ctrl-C, nothing more should start.


def _awaited(future: Future[Result[_Value, CeError]]) -> Result[_Value, CeError] | Exception:
    try:
        return future.result()
    except Exception as error:
        return error


def _guarded(
    task: Callable[[_Item], Result[_Value, CeError]], item: _Item
) -> Result[_Value, CeError]:
    """Runs in the worker: an exception that cannot be unpickled would break a process pool."""
    try:
        return task(item)
    except (Exception, SystemExit) as error:
        return _reported(error)


def _reported(outcome: Result[_Value, CeError] | BaseException) -> Result[_Value, CeError]:
    if isinstance(outcome, BaseException):
        cause = f"{type(outcome).__name__}: {outcome}".removesuffix(": ")
        return Failure(WorkerFailed(short_label(cause, 500)))
    return outcome
