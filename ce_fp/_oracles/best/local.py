"""Cuts biased towards an objective, for games that no exact search fits."""

from collections.abc import Sequence
from typing import final

import numpy as np
from attrs import frozen

from ce_fp._games.kernels.protocol import FastKernel
from ce_fp._oracles.best.protocol import float_weights
from ce_fp._values.arrays import Exact, Floats, Ints
from ce_fp._values.budget import Deadline

_SWEEPS = 3


@final
@frozen(eq=False)
class LocalSearch:
    """Algorithm 1 on y·U_s plus the objective, and then changes by single players."""

    kernel: FastKernel
    actions: tuple[int, ...]

    def improved(
        self, weights: Sequence[Exact], support: Ints, count: int, seed: int, deadline: Deadline
    ) -> Ints:
        """Half of the runs start from profiles of `support`, and half from mixtures of a few."""
        random = np.random.default_rng(seed)
        scorer = self.kernel.scorer(float_weights(weights, self.kernel.units))
        mixtures = self._mixtures(support, (count + 1) // 2, random)
        purified = scorer.purify(mixtures, int(random.integers(2**31)))
        profiles = np.concatenate([purified, random.choice(support, count // 2)])
        for _ in range(_SWEEPS):
            deadline.check()
            profiles = scorer.improve(profiles, int(random.integers(2**31)))
        return profiles

    def _mixtures(self, support: Ints, count: int, random: np.random.Generator) -> Floats:
        """Each is the average of two profiles of the support and one drawn uniformly."""
        first_actions = np.cumsum(self.actions) - self.actions
        strategies = np.zeros((count, sum(self.actions)))
        uniform = random.integers(self.actions, size=(count, len(self.actions)))
        for profiles in (*random.choice(support, (2, count)), uniform):
            strategies[np.arange(count)[:, None], first_actions + profiles] += 1 / 3
        return strategies
