"""The one driver. It runs every method, and owns the budget, the trace and the costs."""

from collections.abc import Callable, Iterable, Iterator
from time import monotonic
from typing import Generic, Protocol, TypeVar, final

from attrs import evolve, frozen
from returns.result import Failure, Result, Success

from ce_fp._values.budget import NO_DEADLINE, UNBOUNDED, Budget, Deadline, Progress, Stage
from ce_fp._values.cuts import OracleCall
from ce_fp._values.errors import Abort, BudgetExhausted, CeError

State = TypeVar("State")


@final
@frozen
class Advance(Generic[State]):
    """One step's outcome. `calls` is asked only when a trace is kept, since it can be costly."""

    state: State
    calls: Callable[[], Iterable[OracleCall]] = tuple
    gap: float | None = None


class Stepper(Protocol[State]):
    """A method's configuration. A step is pure; the deadline can only end it."""

    @property
    def name(self) -> str: ...

    def done(self, state: State) -> bool: ...

    def step(self, state: State, deadline: Deadline) -> Result[Advance[State], CeError]: ...


@final
@frozen
class Ledger:
    """What a run has spent and recorded so far. `calls` is None when no trace is kept."""

    budget: Budget = UNBOUNDED
    deadline: Deadline = NO_DEADLINE
    stages: tuple[Stage, ...] = ()
    calls: tuple[OracleCall, ...] | None = None
    observer: Callable[[Progress], None] | None = None

    @property
    def steps(self) -> int:
        return sum(stage.steps for stage in self.stages)

    def deadline_in(self, stage: str) -> Deadline:
        return evolve(self.deadline, stage=stage)

    def charged(self, stage: Stage, calls: Iterable[OracleCall] = ()) -> "Ledger":
        recorded = None if self.calls is None else (*self.calls, *calls)
        return evolve(self, stages=(*self.stages, stage), calls=recorded)


@final
@frozen
class Halt(Generic[State]):
    """Where a fold ended: at a finished state, or at the last good one before `error`."""

    state: State
    ledger: Ledger
    error: CeError | None = None

    def finished(self) -> tuple[State, Ledger]:
        """The finished state and its ledger; aborts if the fold ended early."""
        if self.error is not None:
            raise Abort(self.error)
        return self.state, self.ledger


def advances(
    stepper: Stepper[State],
    state: State,
    deadline: Deadline = NO_DEADLINE,
    steps: int | None = None,
) -> Iterator[Result[Advance[State], CeError]]:
    """Step lazily until the state is done. A `Failure` is the last item."""
    taken = 0
    while not stepper.done(state):
        try:
            if steps is not None and taken >= steps:
                raise Abort(BudgetExhausted("steps", steps, stepper.name))
            deadline.check()
            outcome = stepper.step(state, deadline)
        except Abort as abort:
            outcome = Failure(abort.error)
        yield outcome
        if not isinstance(outcome, Success):
            return
        state, taken = outcome.unwrap().state, taken + 1


def fold(stepper: Stepper[State], state: State, ledger: Ledger) -> Halt[State]:
    """Run one stage until it is done, fails, or has spent what is left of the budget."""
    started, taken, allowed = monotonic(), 0, ledger.budget.steps
    calls: list[OracleCall] = []
    error: CeError | None = None
    left = None if allowed is None else allowed - ledger.steps
    for outcome in advances(stepper, state, ledger.deadline_in(stepper.name), left):
        if isinstance(outcome, Failure):
            error = outcome.failure()
            if isinstance(error, BudgetExhausted) and error.resource == "steps" and allowed:
                error = evolve(error, allowed=allowed)
            break
        advance = outcome.unwrap()
        state, taken = advance.state, taken + 1
        if ledger.calls is not None:
            calls += advance.calls()
        if ledger.observer is not None:
            ledger.observer(Progress(stepper.name, taken, monotonic() - started, advance.gap))
    stage = Stage(stepper.name, taken, monotonic() - started)
    return Halt(state, ledger.charged(stage, calls), error)
