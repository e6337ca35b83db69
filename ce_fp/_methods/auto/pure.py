"""The first rung: a bounded search for a pure equilibrium, by best responses from many starts."""

from fractions import Fraction
from typing import ClassVar, final

import numpy as np
from attrs import frozen
from returns.result import Result, Success

from ce_fp._methods.fold import Advance
from ce_fp._oracles.batch import ROUNDING, BatchOracle
from ce_fp._values.arrays import Ints
from ce_fp._values.budget import Deadline
from ce_fp._values.distributions import Distribution
from ce_fp._values.errors import CeError

_STARTS = 16
_PATIENCE = 8


@final
@frozen(eq=False)
class Walk:
    """Walks from several starts, and the fewest unhappy players that any has met."""

    profiles: Ints
    fewest: int
    steps: int = 0
    idle: int = 0
    candidate: Distribution | None = None


@final
@frozen
class PureSearch:
    name: ClassVar[str] = "pure search"
    oracle: BatchOracle
    seed: int

    def start(self) -> Walk:
        profiles = self.oracle.random_profiles(_STARTS, np.random.default_rng(self.seed))
        return Walk(profiles, fewest=profiles.shape[1] + 1)

    def done(self, state: Walk) -> bool:
        # The fewer players are left unhappy, the more a longer search is worth.
        players = state.profiles.shape[1]
        near, far = state.fewest * 8 <= players, state.fewest * 3 > players
        patience = min(players + 1, _PATIENCE) * (4 if near else 0.5 if far else 1)
        return state.candidate is not None or state.idle >= patience

    def step(self, state: Walk, deadline: Deadline) -> Result[Advance[Walk], CeError]:
        random = np.random.default_rng([self.seed, state.steps])
        firsts, actions = self.oracle.first_actions, self.oracle.rows.actions
        payoffs = self.oracle.payoffs(state.profiles)
        best = np.maximum.reduceat(payoffs, firsts, axis=1)
        unhappy = np.take_along_axis(payoffs, state.profiles + firsts, axis=1) < best - ROUNDING
        counts = unhappy.sum(axis=1)
        if counts.min() == 0:
            found = Distribution([(state.profiles[counts.argmin()].tolist(), Fraction(1))])
            return Success(Advance(Walk(state.profiles, 0, candidate=found), gap=0.0))
        tops = np.where(payoffs == np.repeat(best, actions, axis=1), np.arange(sum(actions)), -1)
        responses = np.maximum.reduceat(tops, firsts, axis=1) - firsts
        # Moving many at once suits sparse games, and one at a time suits congested ones.
        luck = np.where(unhappy, random.random(unhappy.shape), np.inf)
        boldness = np.geomspace(0.6, 0.02, len(luck))[:, None]
        moving = luck <= np.maximum(boldness, luck.min(axis=1, keepdims=True))
        fewest = min(state.fewest, int(counts.min()))
        idle = 0 if fewest < state.fewest else state.idle + 1
        walk = Walk(np.where(moving, responses, state.profiles), fewest, state.steps + 1, idle)
        return Success(Advance(walk, gap=float(fewest)))
