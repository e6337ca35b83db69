"""Many proposed cuts at once, in floats: Algorithm 1 on a batch, then local improvement."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from typing import Final, final

import numpy as np
from attrs import frozen

from ce_fp._games.kernels.protocol import FastKernel
from ce_fp._values.arrays import Floats, Ints
from ce_fp._values.cuts import DualVector
from ce_fp._values.rows import Rows, offsets_of

ROUNDING: Final = 1e-11
"""Scaled payoffs that differ by less are taken for equal."""

_DRAWN_SHARE = 0.85
_QUERY_BITS = 30
_LEAK = 1e-7


def distinct(profiles: Ints) -> Ints:
    """Without repeats, in the order given."""
    firsts = {profile.tobytes(): None for profile in profiles}
    return np.frombuffer(b"".join(firsts), dtype=np.int64).reshape(len(firsts), profiles.shape[1])


def draw(strategy: Floats, uniforms: Floats) -> Ints:
    """Actions by inversion. The last axis of `strategy` is over actions."""
    actions = np.zeros(uniforms.shape, dtype=np.int64)
    for bound in np.moveaxis(strategy.cumsum(axis=-1), -1, 0)[:-1]:
        actions += uniforms >= bound
    return actions


@final
@frozen(eq=False)
class BatchOracle:
    """U in floats, with each player's rows multiplied by a power of two to be of order 1."""

    rows: Rows
    kernel: FastKernel
    exponents: Ints

    @staticmethod
    def of(rows: Rows, kernel: FastKernel) -> "BatchOracle":
        sample = np.random.default_rng(0).integers(rows.actions, size=(16, len(rows.actions)))
        payoffs, starts = kernel.deviation_payoffs(sample), offsets_of(rows.actions)[:-1]
        spread = np.maximum.reduceat(payoffs, starts, 1) - np.minimum.reduceat(payoffs, starts, 1)
        # A sample can miss a player's large payoffs, so it may not magnify them much.
        exponents = np.minimum(-np.frexp(spread.mean(axis=0))[1], 4).astype(np.int64)
        return BatchOracle(rows, kernel, exponents)

    @cached_property
    def _action_scales(self) -> Floats:
        return np.repeat(np.ldexp(1.0, self.exponents), self.rows.actions)

    @cached_property
    def first_actions(self) -> Ints:
        return np.array(offsets_of(self.rows.actions)[:-1])

    def payoffs(self, profiles: Ints) -> Floats:
        return self.kernel.deviation_payoffs(profiles) * self._action_scales

    def sparse_columns(self, profiles: Ints) -> tuple[Ints, Floats]:
        return self.rows.sparse_columns(profiles, self.payoffs(profiles))

    def columns(self, profiles: Ints) -> Floats:
        return self.rows.columns(profiles, self.payoffs(profiles))

    def random_profiles(self, count: int, random: np.random.Generator) -> Ints:
        return distinct(random.integers(self.rows.actions, size=(count, len(self.rows.actions))))

    def seems_pairwise(self) -> bool:
        """Whether the others act on a player one at a time, going by a sample of payoffs.

        If so, payoffs add up the same after two profiles swap some of their actions.
        """
        random, actions = np.random.default_rng(0), self.rows.actions
        first, second = random.integers(actions, size=(2, 16, len(actions)))
        swapped = random.random(first.shape) < 0.5
        crossed = np.where(swapped, first, second), np.where(swapped, second, first)
        before, after = (self.payoffs(a) + self.payoffs(b) for a, b in ((first, second), crossed))
        return bool(np.abs(before - after).max() <= ROUNDING * len(actions))

    def marginals(self, profiles: Ints, weights: Floats) -> Floats:
        """By action."""
        chosen = (profiles + self.first_actions).ravel()
        shares = np.repeat(weights, profiles.shape[1])
        return np.bincount(chosen, shares, sum(self.rows.actions)).astype(np.float64)

    def cuts(
        self, y: Floats, marginals: Floats, count: int, sweeps: int, random: np.random.Generator
    ) -> Ints:
        """Up to `count` profiles of high y·U_s. The first grows from Algorithm 1's own cut.

        In the others, most players' actions are drawn from the stationary product beforehand.
        """
        weights = self.rows.laplacians(np.ldexp(_rounded(y), self.exponents[self.rows.players]))
        scorer = self.kernel.scorer(weights)
        starts = self._starts(weights, marginals, count, random)
        profiles = scorer.purify(starts, int(random.integers(2**32)))
        for _ in range(sweeps):
            profiles = scorer.improve(profiles, int(random.integers(2**32)))
        return distinct(profiles)

    def query_point(self, y: Floats) -> DualVector:
        """Exactly the point that `cuts` is asked about, in the game's own units."""
        powers = (Fraction(2) ** (e - _QUERY_BITS) for e in self.exponents.tolist())
        scales = [power / unit for power, unit in zip(powers, self.kernel.units, strict=True)]
        least = min(scales)
        scales = [scale / least for scale in scales]
        shares = np.ldexp(_rounded(y), _QUERY_BITS).astype(np.int64).tolist()
        players, zero = self.rows.players.tolist(), Fraction(0)
        return DualVector(
            k * scales[p] if k else zero for k, p in zip(shares, players, strict=True)
        )

    def _starts(
        self, weights: Sequence[Floats], marginals: Floats, count: int, random: np.random.Generator
    ) -> Floats:
        sizes, starts = np.array(self.rows.actions), np.empty((count, len(marginals)))
        for size in np.unique(sizes).tolist():
            players = np.flatnonzero(sizes == size)
            places = self.first_actions[players, None] + np.arange(size)
            mixed = _stationary(np.array([weights[p] for p in players.tolist()]), marginals[places])
            drawn = draw(mixed, random.random((count, len(players))))
            fixed = random.random(drawn.shape) < _DRAWN_SHARE
            fixed[0] = False
            choices = np.concatenate([np.eye(size), mixed])
            starts[:, places] = choices.take(
                np.where(fixed, drawn, size + np.arange(len(players))), 0
            )
        return starts


def _rounded(y: Floats) -> Floats:
    """Short dyadic numbers up to 1, so that a trace can hold them as they are."""
    return np.ldexp(np.rint(np.ldexp(y / (y.max() or 1), _QUERY_BITS)), -_QUERY_BITS)


def _stationary(laplacians: Floats, starts: Floats) -> Floats:
    """Where each chain settles from `starts`: x (L + εI) = ε start, which is never singular."""
    largest = np.abs(laplacians).max(axis=(1, 2), keepdims=True)
    leaking = laplacians / np.where(largest > 0, largest, 1) + _LEAK * np.eye(starts.shape[1])
    settled = np.maximum(np.linalg.solve(leaking.swapaxes(1, 2), starts[..., None])[..., 0], 0)
    stationary: Floats = settled / settled.sum(axis=1, keepdims=True)
    return stationary
