"""A game that is already written out shows its pure equilibria at a glance, exactly."""

from typing import ClassVar, final

import numpy as np
from attrs import frozen
from returns.result import Result, Success

from ce_fp._games.normal_form import NormalForm
from ce_fp._methods.fold import Advance
from ce_fp._values.budget import Deadline
from ce_fp._values.distributions import Profile
from ce_fp._values.errors import CeError


@final
@frozen
class Scanned:
    ended: bool = False
    profile: Profile | None = None


@final
@frozen
class PureScan:
    """One step, which compares every payoff with the best reply's. That is the exact check too."""

    name: ClassVar[str] = "pure search"
    game: NormalForm

    def done(self, state: Scanned) -> bool:
        return state.ended

    def step(self, state: Scanned, deadline: Deadline) -> Result[Advance[Scanned], CeError]:
        stable = np.ones(self.game.actions, dtype=bool)
        for player, table in enumerate(self.game.payoffs):
            deadline.check()
            stable &= table.values == table.values.max(axis=player, keepdims=True)
        first = tuple(map(int, np.unravel_index(stable.argmax(), stable.shape)))
        return Success(Advance(Scanned(ended=True, profile=first if stable[first] else None)))
