"""Improvement on a first-order master, for programs too large for the simplex method.

The master weighs the squared shortfall of Ux below a margin against a pull towards the goal. The
pull eases until Ux ≥ 0 holds; that point is kept, and the pull grows again on a thinner margin.
"""

from fractions import Fraction
from math import inf
from typing import ClassVar, final

import numpy as np
from attrs import evolve, frozen
from numpy.typing import NDArray
from returns.result import Result, Success

from ce_fp._methods.auto.descent import column_matrix, descend
from ce_fp._methods.fold import Advance
from ce_fp._methods.optimise.floating import Pricing
from ce_fp._methods.optimise.problem import new_among
from ce_fp._methods.optimise.scaling import Scaling
from ce_fp._values.arrays import Floats, Ints, Singles
from ce_fp._values.budget import Deadline
from ce_fp._values.distributions import Distribution
from ce_fp._values.errors import CeError

_DESCENT_STEPS = 20
_FIRST_PULL, _GROWTH = 0.03, 1.1
_EASING, _FIRST_EASING = 0.95, 0.85
"""The pull eases faster until there is an equilibrium to show."""
_FIRST_MARGIN, _THINNING = 0.02, 0.97
_LEAST_SIZE = 0.2
"""As a share of the mean, so that a row that no profile touches has a margin too."""
_GOAL_EMPHASIS, _MOST_EMPHASIS = 0.05, 30
_PATIENCE = 80
_SHARE_BITS = 30


@final
@frozen(eq=False)
class Pulled:
    """Column k has `entries[k]` in the rows `places[k]`."""

    profiles: Ints
    places: NDArray[np.int32]
    entries: Singles
    weights: Floats
    pull: float = _FIRST_PULL
    margin: float = _FIRST_MARGIN
    curvature: float = 1.0
    rounds: int = 0
    work: int = 0
    best: tuple[Ints, Ints] | None = None
    """Profiles and their shares of 2^30, which floats take for an equilibrium."""
    height: float = -inf
    best_round: int = 0

    @property
    def candidate(self) -> Distribution | None:
        if self.best is None:
            return None
        pairs = zip(*(part.tolist() for part in self.best), strict=True)
        return Distribution((s, Fraction(share, 1 << _SHARE_BITS)) for s, share in pairs if share)


@final
@frozen
class Pulling:
    name: ClassVar[str] = "objective, first-order"
    scaling: Scaling
    pricing: Pricing
    most_rounds: float
    most_work: float

    def begin(self, profiles: Ints, weights: Floats, deadline: Deadline) -> Pulled:
        return Pulled(profiles, *self._sparse(profiles, deadline), weights)

    def done(self, state: Pulled) -> bool:
        spent = state.rounds >= self.most_rounds or state.work >= self.most_work
        return spent or state.rounds - state.best_round >= _PATIENCE

    def step(self, state: Pulled, deadline: Deadline) -> Result[Advance[Pulled], CeError]:
        lifted = self.scaling.problem.lifted
        emphasis, target = self._emphasis(state), self._target(state)
        matrix = column_matrix(state.places, state.entries, len(lifted))
        weights, slack, curvature = descend(
            matrix, emphasis, target, state.weights, state.curvature, _DESCENT_STEPS
        )
        deadline.check()
        # Only the heaviest profiles stay, which keeps every candidate within the support bound.
        kept = np.argsort(-weights, kind="stable")[: min(np.count_nonzero(weights), len(lifted))]
        work = state.work + state.entries.size
        state = self._judged(
            evolve(
                state,
                profiles=state.profiles[kept],
                places=state.places[kept],
                entries=state.entries[kept],
                weights=weights[kept] / weights[kept].sum(),
                curvature=curvature,
                rounds=state.rounds + 1,
                work=work,
            )
        )
        y = emphasis * np.maximum(target - slack, 0)
        found = self.pricing(y if y.any() else lifted * 1.0, state.profiles, state.rounds, deadline)
        found = found[new_among(state.profiles, found)]
        if len(found):
            places, entries = self._sparse(found, deadline)
            state = evolve(
                state,
                profiles=np.concatenate([state.profiles, found]),
                places=np.concatenate([state.places, places]),
                entries=np.concatenate([state.entries, entries]),
                weights=np.concatenate([state.weights, np.zeros(len(found))]),
            )
        return Success(Advance(state))

    def _sparse(self, profiles: Ints, deadline: Deadline) -> tuple[NDArray[np.int32], Singles]:
        problem, places, entries = self.scaling.problem, [], []
        rows, goals = problem.incentives.rows, np.flatnonzero(problem.lifted)
        for batch in np.array_split(profiles, 1 + len(profiles) // 256):
            deadline.check()
            touched, _ = rows.sparse_columns(batch, np.zeros((len(batch), sum(rows.actions))))
            places.append(np.hstack([touched, np.tile(goals, (len(batch), 1))]))
            entries.append(np.take_along_axis(self.scaling.columns(batch), places[-1], axis=1))
        return np.concatenate(places).astype(np.int32), np.concatenate(entries).astype(np.float32)

    def _sums(self, state: Pulled, entries: Singles, weights: Floats) -> Floats:
        terms = (entries * weights[:, None]).ravel()
        sums = np.bincount(state.places.ravel(), terms, len(self.scaling.exponents))
        return sums.astype(np.float64)

    def _emphasis(self, state: Pulled) -> Floats:
        """Rows that few profiles touch count for more, or their small shortfalls would linger."""
        lifted = self.scaling.problem.lifted
        sizes = self._sums(state, np.abs(state.entries), state.weights)
        rarity = 1 / (sizes / (sizes[~lifted].sum() / len(sizes) or 1) + 1 / _MOST_EMPHASIS)
        return np.where(lifted, _GOAL_EMPHASIS, rarity)

    def _target(self, state: Pulled) -> Floats:
        """A margin for each row of U, and for the goals the level whose shortfall is the pull."""
        first = self.scaling.problem.constraints
        sizes = self._sums(state, np.abs(state.entries), state.weights)
        target: Floats = state.margin * (sizes + _LEAST_SIZE * sizes[:first].sum() / max(first, 1))
        goals = np.sort(self._sums(state, state.entries, state.weights)[first:])
        levels = (goals.cumsum() + state.pull / _GOAL_EMPHASIS) / np.arange(1, len(goals) + 1)
        target[first:] = levels.min()
        return target

    def _judged(self, state: Pulled) -> Pulled:
        """Round the weights, and adjust the pull by whether they are an equilibrium."""
        first = self.scaling.problem.constraints
        ends = np.rint(np.ldexp(state.weights.cumsum() / state.weights.sum(), _SHARE_BITS))
        shares = np.diff(ends, prepend=0)
        sums = self._sums(state, state.entries, np.ldexp(shares, -_SHARE_BITS))
        # Single precision leaves each entry uncertain by a part in 2^24.
        doubt = self._sums(state, np.abs(state.entries), state.weights) * 2.0**-22
        if (sums < doubt)[:first].any():
            if state.best is None:
                return evolve(
                    state, pull=state.pull * _FIRST_EASING, margin=state.margin * _THINNING
                )
            return evolve(state, pull=state.pull * _EASING)
        state = evolve(state, pull=state.pull * _GROWTH, margin=state.margin * _THINNING)
        if (height := float(sums[first:].min())) <= state.height:
            return state
        best = state.profiles, shares.astype(np.int64)
        return evolve(state, best=best, height=height, best_round=state.rounds)
