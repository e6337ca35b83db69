"""The last rung: column generation with no floats at all. Given time, it always succeeds.

The master's multipliers y have y·U_s < 0 on all its columns, and Algorithm 1 answers with
y·U_s ≥ 0, so every step adds a new profile.
"""

from typing import ClassVar, final

from attrs import frozen
from returns.result import Result, Success

from ce_fp._finish.optimum import optimum
from ce_fp._finish.program import Basis, whole_rows
from ce_fp._finish.vertex import raising_program
from ce_fp._methods.auto.pool import distribution_of
from ce_fp._methods.fold import Advance
from ce_fp._oracles.incentives import Incentives
from ce_fp._oracles.purification import Rule, purified_cut
from ce_fp._values.budget import Deadline
from ce_fp._values.cuts import OracleCall
from ce_fp._values.distributions import Distribution, Profile
from ce_fp._values.errors import Abort, BrokenGame, CeError


@final
@frozen
class ExactMaster:
    profiles: tuple[Profile, ...]
    basis: Basis | None = None
    candidate: Distribution | None = None


@final
@frozen
class ExactPivoting:
    name: ClassVar[str] = "exact pivoting"
    incentives: Incentives

    def done(self, state: ExactMaster) -> bool:
        return state.candidate is not None

    def step(self, state: ExactMaster, deadline: Deadline) -> Result[Advance[ExactMaster], CeError]:
        columns, scales = whole_rows(self.incentives.scaled_columns(state.profiles))
        best = optimum(raising_program(columns), deadline, basis=state.basis, floats=False)
        if best.value == 0:
            answer = distribution_of(state.profiles, best.weights)
            return Success(Advance(ExactMaster(state.profiles, candidate=answer), gap=0.0))
        pairs = zip(best.multipliers, scales, strict=False)
        y = self.incentives.unscaled_dual([multiplier * scale for multiplier, scale in pairs])
        cut = purified_cut(self.incentives, y, Rule.DEEPEST)
        if cut.profile in state.profiles:
            raise Abort(BrokenGame(f"the payoffs at {cut.profile} changed between two calls"))
        master = ExactMaster((*state.profiles, cut.profile), best.basis)
        return Success(Advance(master, lambda: [OracleCall(y, cut)], float(-best.value)))
