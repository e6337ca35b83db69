"""Stages on a share of the budget. With an equilibrium in hand, running out is no failure."""

from collections.abc import Callable
from math import isinf
from time import monotonic
from typing import TypeVar

from attrs import evolve

from ce_fp._methods.fold import Ledger, State, Stepper, fold
from ce_fp._values.budget import Deadline, Stage
from ce_fp._values.errors import Abort, BudgetExhausted

_Value = TypeVar("_Value")


def sooner(deadline: Deadline, share: float) -> Deadline:
    """The moment at which `share` of the remaining seconds are spent."""
    if isinf(deadline.at):
        return deadline
    return evolve(deadline, at=deadline.at - (1 - share) * deadline.remaining)


def fold_on_share(
    stepper: Stepper[State], state: State, ledger: Ledger, share: float, *, all_steps: bool = False
) -> tuple[State, Ledger]:
    """The last state that `share` of the remaining seconds and steps reaches.

    Steps are rounded down, so one is left for the exact finish, which may take `all_steps`.
    """
    steps = ledger.budget.steps
    if steps is not None and not all_steps:
        steps = ledger.steps + int(share * (steps - ledger.steps))
    budget, deadline = evolve(ledger.budget, steps=steps), sooner(ledger.deadline, share)
    halt = fold(stepper, state, evolve(ledger, budget=budget, deadline=deadline))
    if halt.error is not None and not isinstance(halt.error, BudgetExhausted):
        raise Abort(halt.error)
    return halt.state, evolve(halt.ledger, budget=ledger.budget, deadline=ledger.deadline)


def once_on_share(
    name: str, work: Callable[[Deadline], _Value], ledger: Ledger, share: float
) -> tuple[_Value | None, Ledger]:
    """Work that takes no steps. None if `share` of the remaining seconds is not enough."""
    started, deadline = monotonic(), sooner(ledger.deadline_in(name), share)
    try:
        deadline.check()
        value = work(deadline)
    except Abort as abort:
        if not isinstance(abort.error, BudgetExhausted):
            raise
        value = None
    return value, ledger.charged(Stage(name, 0, monotonic() - started))
