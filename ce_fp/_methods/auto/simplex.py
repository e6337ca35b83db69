"""Column generation on a simplex master, finished by an exact solve of its basis."""

from typing import ClassVar, final

import numpy as np
from attrs import evolve, frozen
from returns.result import Result, Success

from ce_fp._finish.highs import propose
from ce_fp._finish.program import Basis
from ce_fp._finish.vertex import vertex_at
from ce_fp._methods.auto.pool import batch_calls, distribution_of
from ce_fp._methods.fold import Advance
from ce_fp._oracles.batch import BatchOracle, distinct
from ce_fp._oracles.incentives import Incentives
from ce_fp._values.arrays import Floats, Ints
from ce_fp._values.budget import Deadline
from ce_fp._values.distributions import Distribution
from ce_fp._values.errors import CeError

_CUTS, _SWEEPS = 32, 1
_FEASIBLE = -1e-10


@final
@frozen(eq=False)
class Tableau:
    """`basis` belongs to the program that raises the worst row of these columns up to 0."""

    profiles: Ints
    columns: Floats
    basis: Basis | None = None
    rounds: int = 0
    ended: bool = False
    candidate: Distribution | None = None


@final
@frozen
class Simplex:
    """It gives up when HiGHS fails, or when floats can find nothing more to do."""

    name: ClassVar[str] = "simplex master"
    incentives: Incentives
    oracle: BatchOracle
    seed: int

    def start(self, profiles: Ints) -> Tableau:
        profiles = distinct(profiles)
        return Tableau(profiles, self._capped(profiles))

    def _capped(self, profiles: Ints) -> Floats:
        return np.column_stack([self.oracle.columns(profiles), np.zeros(len(profiles))])

    def done(self, state: Tableau) -> bool:
        return state.ended

    def step(self, state: Tableau, deadline: Deadline) -> Result[Advance[Tableau], CeError]:
        lifted = np.ones(state.columns.shape[1])
        proposal = propose(state.columns, lifted, deadline, state.basis)
        if proposal is None:
            return Success(Advance(evolve(state, ended=True)))
        ended = evolve(state, basis=proposal.basis, ended=True)
        if proposal.value >= _FEASIBLE:
            basic = state.profiles[list(proposal.basis.columns)]
            found = vertex_at(self.incentives.scaled_columns(basic), proposal.basis.rows, deadline)
            candidate = found and distribution_of(basic.tolist(), found.weights)
            return Success(Advance(evolve(ended, candidate=candidate), gap=0.0))
        y, random = proposal.multipliers[:-1], np.random.default_rng([self.seed, state.rounds])
        marginals = self.oracle.marginals(state.profiles, np.maximum(proposal.weights, 0))
        cuts = self.oracle.cuts(y, marginals, _CUTS, _SWEEPS, random)
        profiles = distinct(np.concatenate([state.profiles, cuts]))
        fresh = profiles[len(state.profiles) :]
        if not len(fresh):
            return Success(Advance(ended))
        columns = np.concatenate([state.columns, self._capped(fresh)])
        tableau = Tableau(profiles, columns, proposal.basis, state.rounds + 1)
        return Success(Advance(tableau, batch_calls(self.oracle, y, fresh), -proposal.value))
