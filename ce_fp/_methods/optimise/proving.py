"""Column generation in exact arithmetic. It ends with a proof, whatever the floats did."""

from fractions import Fraction
from math import lcm
from typing import ClassVar, final

import numpy as np
from attrs import evolve, frozen
from returns.result import Result, Success

from ce_fp._finish.optimum import optimum
from ce_fp._finish.program import Basis, Optimum
from ce_fp._methods.auto.pool import distribution_of
from ce_fp._methods.fold import Advance
from ce_fp._methods.optimise.problem import Problem, joined
from ce_fp._oracles.best.protocol import BestSearch
from ce_fp._values.arrays import Ints
from ce_fp._values.budget import Deadline
from ce_fp._values.distributions import Distribution
from ce_fp._values.errors import CeError


@final
@frozen
class Ceiling:
    """At these multipliers no profile's column scores above `height`."""

    height: Fraction
    multipliers: tuple[Fraction, ...]


@final
@frozen(eq=False)
class Attempt:
    """`best` is exact over the profiles that were here when it was found. More may follow them."""

    profiles: Ints
    basis: Basis | None = None
    best: Optimum | None = None
    priced: bool = True
    ceiling: Ceiling | None = None

    @property
    def answer(self) -> Distribution | None:
        return (
            None
            if self.best is None
            else distribution_of(self.profiles.tolist(), self.best.weights)
        )


@final
@frozen
class ExactColumns:
    """Steps alternate: solve the master, then search at its multipliers, if there is a search."""

    name: ClassVar[str] = "objective exactly"
    problem: Problem
    search: BestSearch | None
    batch: int

    def done(self, state: Attempt) -> bool:
        if state.best is None:
            return False
        proven = state.ceiling is not None and state.ceiling.height == state.best.value
        return proven or self.search is None

    def step(self, state: Attempt, deadline: Deadline) -> Result[Advance[Attempt], CeError]:
        if state.priced or state.best is None:
            return Success(Advance(self.solved(state, deadline)))
        return Success(Advance(self.searched(state, state.best.multipliers, deadline)))

    def solved(self, state: Attempt, deadline: Deadline) -> Attempt:
        best = optimum(self.problem.program(state.profiles), deadline, basis=state.basis)
        return evolve(state, basis=best.basis, best=best, priced=False)

    def searched(
        self, state: Attempt, multipliers: tuple[Fraction, ...], deadline: Deadline
    ) -> Attempt:
        """With the ceiling at these multipliers, and the profiles that score above the master."""
        assert self.search is not None and state.best is not None
        scale = lcm(*{entry.denominator for entry in multipliers})
        whole = [entry.numerator * (scale // entry.denominator) for entry in multipliers]
        found = self.search.shortlist(self.problem.score_weights(whole), self.batch, deadline)
        used = [row for row, entry in enumerate(whole) if entry]
        columns = self.problem.columns(found)[:, used].astype(object)
        scores = columns @ np.array(whole, dtype=object)[used]
        ceiling = Ceiling(Fraction(scores.max(), scale), multipliers)
        if state.ceiling is not None and state.ceiling.height < ceiling.height:
            ceiling = state.ceiling
        ranked = np.argsort(-scores, kind="stable")[: self.batch]
        better = ranked[scores[ranked] > state.best.value * scale]
        profiles = joined(state.profiles, found[better])
        return evolve(state, profiles=profiles, priced=True, ceiling=ceiling)
