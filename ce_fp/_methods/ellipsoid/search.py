"""The ellipsoid method as a state, a step and a fold, for any problem and any oracle."""

from collections.abc import Callable, Iterable
from enum import Enum
from fractions import Fraction
from typing import Generic, Protocol, Self, TypeAlias, TypeVar, final

from attrs import field, frozen
from returns.result import Result

from ce_fp._methods.ellipsoid.enclosure import Enclosure, HalfSpace, Point, cut
from ce_fp._methods.fold import Advance
from ce_fp._values.budget import Deadline
from ce_fp._values.cuts import OracleCall
from ce_fp._values.errors import Abort, BrokenGame, CeError, as_result, or_abort
from ce_fp._values.reprs import brief

Answer = TypeVar("Answer")
_Heard = TypeVar("_Heard", contravariant=True)

Oracle: TypeAlias = Callable[[Point], Result[Answer, CeError]]
"""Answers a query point, with a cut as a rule."""


class Ending(Enum):
    """Why a fold is over."""

    FEASIBLE = "the oracle accepted the centre"
    EMPTY = "a cut left nothing of the ellipsoid"
    SMALL = "the volume fell below the threshold"
    SUFFICIENT = "the cuts suffice"
    IMPATIENT = "the method's own limit on steps was reached"


class Problem(Protocol[_Heard]):
    """What an oracle's answers mean, and what has been learnt from them. Immutable."""

    @property
    def deep(self) -> bool: ...

    def told(self, answer: _Heard, deadline: Deadline) -> tuple[Self, HalfSpace | None]:
        """The problem with this answer noted, and the side to keep: None for a feasible centre."""

    def ending(self, log_volume: Fraction, steps: int) -> Ending | None: ...


@final
@frozen
class State(Generic[Answer]):
    """All that a fold knows between two steps. It is over once it has an `ending`."""

    enclosure: Enclosure
    problem: Problem[Answer]
    steps: int = 0
    answer: Answer | None = field(default=None, repr=brief)
    """What the oracle said in the last step."""
    ending: Ending | None = None


def step(oracle: Oracle[Answer], state: State[Answer], deadline: Deadline) -> State[Answer]:
    """Ask the oracle about the centre, and keep the side that its answer allows."""
    answer, steps = _asked(oracle, state.enclosure.centre), state.steps + 1
    problem, kept = state.problem.told(answer, deadline)
    if kept is None:
        return State(state.enclosure, problem, steps, answer, Ending.FEASIBLE)
    smaller = cut(state.enclosure, kept, deep=problem.deep, deadline=deadline)
    enclosure = smaller or state.enclosure
    ending = problem.ending(enclosure.log_volume, steps) or (None if smaller else Ending.EMPTY)
    return State(enclosure, problem, steps, answer, ending)


def _asked(oracle: Oracle[Answer], query: Point) -> Answer:
    reply = oracle(query)
    if not isinstance(reply, Result):
        raise Abort(BrokenGame(f"the oracle must return a Result, not a {type(reply).__name__}"))
    return or_abort(reply)


@final
@frozen
class Search(Generic[Answer]):
    """`step` for the fold driver. `record` says what a trace holds of a query and its answer."""

    oracle: Oracle[Answer]
    name: str = "ellipsoid"
    record: Callable[[Point, Answer], Iterable[OracleCall]] = lambda *_: ()

    def done(self, state: State[Answer]) -> bool:
        return state.ending is not None

    @as_result
    def step(self, state: State[Answer], deadline: Deadline) -> Advance[State[Answer]]:
        after = step(self.oracle, state, deadline)
        query, answer = state.enclosure.centre, after.answer
        return Advance(after, lambda: () if answer is None else self.record(query, answer))
