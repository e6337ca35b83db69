"""The last rung: column generation with no floats at all. Given time, it always succeeds.

Each separator y has y·U_s < 0 on the pool, and Algorithm 1 answers with y·U_s ≥ 0, so every
step adds a new profile.
"""

from collections.abc import Sequence
from typing import ClassVar, final

from attrs import frozen
from returns.result import Result, Success

from ce_fp._finish.program import Weights
from ce_fp._finish.vertex import Vertex, feasible_vertex
from ce_fp._methods.fold import Advance
from ce_fp._oracles.incentives import Incentives
from ce_fp._oracles.purification import Rule, purified_cut
from ce_fp._values.budget import Deadline
from ce_fp._values.cuts import OracleCall
from ce_fp._values.distributions import Distribution, Profile
from ce_fp._values.errors import CeError


@final
@frozen
class Pool:
    profiles: tuple[Profile, ...]
    answer: Distribution | None = None


def distribution_of(profiles: Sequence[Sequence[int]], weights: Weights) -> Distribution:
    return Distribution((profiles[index], weight) for index, weight in weights)


@final
@frozen
class ExactColumns:
    name: ClassVar[str] = "exact pivoting"
    incentives: Incentives

    def done(self, state: Pool) -> bool:
        return state.answer is not None

    def step(self, state: Pool, deadline: Deadline) -> Result[Advance[Pool], CeError]:
        found = feasible_vertex(self.incentives.scaled_columns(state.profiles), deadline)
        if isinstance(found, Vertex):
            answer = distribution_of(state.profiles, found.weights)
            return Success(Advance(Pool(state.profiles, answer)))
        y = self.incentives.unscaled_dual(found.multipliers)
        cut = purified_cut(self.incentives, y, Rule.DEEPEST)
        return Success(Advance(Pool((*state.profiles, cut.profile)), lambda: [OracleCall(y, cut)]))
