"""Cuts biased towards an objective, for games that no exact search fits."""

from collections.abc import Sequence
from typing import final

import numpy as np
from attrs import frozen

from ce_fp._games.kernels.protocol import FastKernel
from ce_fp._oracles.best.protocol import float_weights
from ce_fp._values.arrays import Exact, Floats, Ints
from ce_fp._values.budget import Deadline

_SWEEPS = 2
_SQUARINGS = 12


@final
@frozen(eq=False)
class LocalSearch:
    """Algorithm 1 on y·U_s plus the objective, and then changes by single players."""

    kernel: FastKernel
    actions: tuple[int, ...]

    def improved(
        self, weights: Sequence[Exact], support: Ints, count: int, seed: int, deadline: Deadline
    ) -> Ints:
        """Half the runs start from profiles of `support`, and half from product distributions."""
        random = np.random.default_rng(seed)
        matrices = float_weights(weights, self.kernel.units)
        scorer = self.kernel.scorer(matrices)
        mixtures = self._mixtures(support, (count + 1) // 2, random)
        mixtures[::2] = self._settled(matrices, mixtures[::2])
        purified = scorer.purify(mixtures, int(random.integers(2**31)))
        profiles = np.concatenate([purified, random.choice(support, count // 2)])
        for _ in range(_SWEEPS):
            deadline.check()
            profiles = scorer.improve(profiles, int(random.integers(2**31)))
        return profiles

    def _settled(self, matrices: Sequence[Floats], strategies: Floats) -> Floats:
        """Where the chains of y take these strategies: products under which y·U_s averages 0."""
        sizes, settled = np.array(self.actions), np.empty_like(strategies)
        for size in set(self.actions):
            players = np.flatnonzero(sizes == size)
            flows = -np.array([matrices[player] for player in players.tolist()]) * (
                1 - np.eye(size)
            )
            flows /= 2 * flows.sum(axis=2).max(axis=1)[:, None, None] + np.finfo(float).tiny
            chains = flows + np.eye(size) * (1 - flows.sum(axis=2))[:, :, None]
            for _ in range(_SQUARINGS):
                chains = chains @ chains
            places = (sizes.cumsum() - sizes)[players, None] + np.arange(size)
            settled[:, places] = (strategies[:, places].swapaxes(0, 1) @ chains).swapaxes(0, 1)
        return settled

    def _mixtures(self, support: Ints, count: int, random: np.random.Generator) -> Floats:
        """Each is the average of two profiles of the support and one drawn uniformly."""
        first_actions = np.cumsum(self.actions) - self.actions
        strategies = np.zeros((count, sum(self.actions)))
        uniform = random.integers(self.actions, size=(count, len(self.actions)))
        for profiles in (*random.choice(support, (2, count)), uniform):
            strategies[np.arange(count)[:, None], first_actions + profiles] += 1 / 3
        return strategies
