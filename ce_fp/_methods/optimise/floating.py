"""Column generation in floats: it proposes the profiles and the basis of an optimum.

The master's multipliers swing widely from round to round, so profiles are sought at a point
between them and the best multipliers so far (Wentges's smoothing).
"""

from collections.abc import Callable
from math import inf
from typing import ClassVar, TypeAlias, final

import numpy as np
from attrs import evolve, frozen
from returns.result import Result, Success

from ce_fp._finish.highs import Proposal, propose
from ce_fp._finish.program import Basis
from ce_fp._methods.fold import Advance
from ce_fp._methods.optimise.problem import new_among
from ce_fp._methods.optimise.scaling import Scaling
from ce_fp._values.arrays import Floats, Ints
from ce_fp._values.budget import Deadline
from ce_fp._values.errors import CeError

Pricing: TypeAlias = Callable[[Floats, Ints, int, Deadline], Ints]
"""From multipliers, the master's support and a seed, to profiles of high score."""

_TOLERANCE = 1e-9
_SMOOTHING = (0.65, 0.3, 0.0)
_POOL_PER_ROW = 2


@final
@frozen(eq=False)
class Pool:
    """The first `fixed` profiles hold an exact equilibrium and are never dropped."""

    profiles: Ints
    columns: Floats
    fixed: int
    centre: Floats
    bound: float = inf
    """The highest score seen at `centre`."""
    basis: Basis | None = None
    rounds: int = 0
    work: int = 0
    finished: bool = False

    @staticmethod
    def of(scaling: Scaling, profiles: Ints, fixed: int, centre: Floats | None = None) -> "Pool":
        lifted = scaling.problem.lifted
        centre = lifted / lifted.sum() if centre is None else centre
        return Pool(profiles, scaling.columns(profiles), fixed, centre, -inf)


@final
@frozen
class FloatColumns:
    name: ClassVar[str] = "objective in floats"
    scaling: Scaling
    pricing: Pricing
    most_work: float
    """In entries of the master, added up over the rounds."""

    def done(self, state: Pool) -> bool:
        return state.finished

    def step(self, state: Pool, deadline: Deadline) -> Result[Advance[Pool], CeError]:
        lifted = self.scaling.problem.lifted.astype(np.float64)
        master = propose(state.columns, lifted, deadline, state.basis)
        if master is None:
            return Success(Advance(evolve(state, finished=True)))
        work = state.work + state.columns.size
        state = _pruned(evolve(state, rounds=state.rounds + 1, work=work), master)
        if work < self.most_work:
            for attempt in range(len(_SMOOTHING)):
                before, state = len(state.profiles), self._priced(state, master, attempt, deadline)
                if len(state.profiles) > before:
                    return Success(Advance(state, gap=max(state.bound - master.value, 0.0)))
        return Success(Advance(evolve(state, finished=True), gap=0.0))

    def _priced(self, state: Pool, master: Proposal, attempt: int, deadline: Deadline) -> Pool:
        """With the profiles that would improve the master, of those found at one point."""
        share = 1.0 if state.bound == -inf and not attempt else _SMOOTHING[attempt]
        point = share * state.centre + (1 - share) * master.multipliers
        support = state.profiles[list(state.basis.columns if state.basis else ())]
        found = self.pricing(point, support, state.rounds * len(_SMOOTHING) + attempt, deadline)
        found = found[new_among(state.profiles, found)]
        if not len(found):
            return state
        columns = self.scaling.columns(found)
        useful = columns @ master.multipliers > master.value + _TOLERANCE
        here, there = (
            float(max((columns @ y).max(), (state.columns @ y).max()))
            for y in (point, state.centre)
        )
        there = max(there, state.bound)
        return evolve(
            state,
            profiles=np.concatenate([state.profiles, found[useful]]),
            columns=np.concatenate([state.columns, columns[useful]]),
            centre=point if here < there else state.centre,
            bound=min(here, there),
        )


def _pruned(state: Pool, master: Proposal) -> Pool:
    """With the master's basis, and without the profiles that are furthest from entering it."""
    room = state.fixed + _POOL_PER_ROW * state.columns.shape[1] + 64 + state.rounds
    if len(state.profiles) <= room:
        return evolve(state, basis=master.basis)
    merit = state.columns @ master.multipliers
    merit[: state.fixed] = merit[list(master.basis.columns)] = inf
    kept = np.sort(np.argsort(-merit, kind="stable")[:room])
    basis = Basis(tuple(np.searchsorted(kept, master.basis.columns).tolist()), master.basis.rows)
    return evolve(state, profiles=state.profiles[kept], columns=state.columns[kept], basis=basis)
