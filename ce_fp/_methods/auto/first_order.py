"""The second rung: column generation on a first-order master, finished by rounding.

The master asks every row for a small margin, and its shortfall steers the query point. Once Ux
has room to spare, short fractions will do.
"""

from collections import Counter
from fractions import Fraction
from math import isqrt
from typing import ClassVar, final

import numpy as np
from attrs import evolve, frozen
from numpy.typing import NDArray
from returns.result import Result, Success

from ce_fp._methods.auto.descent import column_matrix, descend
from ce_fp._methods.auto.pool import batch_calls
from ce_fp._methods.fold import Advance
from ce_fp._oracles.batch import BatchOracle
from ce_fp._values.arrays import Floats, Ints, Singles
from ce_fp._values.budget import Deadline
from ce_fp._values.distributions import Distribution, Profile
from ce_fp._values.errors import CeError

_CUTS, _SWEEPS, _DESCENT_STEPS = 64, 1, 16
_SHUNNED_MARGIN = 0.03
# Cuts at a running average of the shortfalls stay useful for longer, and save many rounds.
_MEMORY = 0.8
_RAREST = 0.01
_SINGLE_ROUNDING = 1e-7


@final
@frozen(eq=False)
class Columns:
    """Profiles, each with the rows and entries of its column."""

    profiles: Ints
    places: NDArray[np.int32]
    entries: Singles

    @staticmethod
    def of(oracle: BatchOracle, profiles: Ints) -> "Columns":
        places, entries = oracle.sparse_columns(profiles)
        return Columns(profiles, places.astype(np.int32), entries.astype(np.float32))

    def kept(self, chosen: NDArray[np.bool_]) -> "Columns":
        return Columns(self.profiles[chosen], self.places[chosen], self.entries[chosen])

    def joined(self, other: "Columns") -> "Columns":
        return Columns(
            np.concatenate([self.profiles, other.profiles]),
            np.concatenate([self.places, other.places]),
            np.concatenate([self.entries, other.entries]),
        )

    def reaches(self, chosen: NDArray[np.bool_], rows: int) -> NDArray[np.bool_]:
        """Which rows hold one of the chosen entries."""
        return np.bincount(self.places[chosen], minlength=rows) > 0

    def slack(self, weights: Floats, rows: int) -> Floats:
        terms = (self.entries * weights[:, None]).ravel()
        return np.bincount(self.places.ravel(), terms, rows).astype(np.float64)


@final
@frozen(eq=False)
class Master:
    columns: Columns
    weights: Floats
    emphasis: Floats
    """How much each row counts. Rows of rarely told actions are small, so they count more."""
    shunned: NDArray[np.bool_]
    """Rows that no column has raised, as when the action that they tell is dominated."""
    y: Floats
    """The last query point."""
    curvature: float = 1.0
    violations: tuple[float, ...] = ()
    """The norm of the negative part of Ux after each round so far."""
    candidate: Distribution | None = None

    @property
    def profiles(self) -> Ints:
        return self.columns.profiles


@final
@frozen
class FirstOrder:
    """It gives up once the violation has long failed to halve. More players earn more patience."""

    name: ClassVar[str] = "first-order master"
    oracle: BatchOracle
    seed: int
    margin: float

    def start(self, profiles: Ints) -> Master:
        weights = np.full(len(profiles), 1 / len(profiles))
        evenly = np.ones(self.oracle.rows.count)
        return Master(Columns.of(self.oracle, profiles), weights, evenly, evenly < 0, 0 * evenly)

    def resume(self, state: Master) -> Master:
        """Go on from a stall, and from now on keep clear of the rows that can only be broken."""
        held, rows = state.columns, self.oracle.rows.count
        hopeless = held.reaches(held.entries < 0, rows) & ~held.reaches(held.entries > 0, rows)
        return evolve(state, shunned=state.shunned | hopeless, violations=(), candidate=None)

    def done(self, state: Master) -> bool:
        patience = 8 + isqrt(len(self.oracle.rows.actions))
        earlier, recent = state.violations[:-patience], state.violations[-patience:]
        stalled = bool(earlier) and min(recent) >= min(earlier) / 2
        return stalled or state.candidate is not None

    def step(self, state: Master, deadline: Deadline) -> Result[Advance[Master], CeError]:
        rows, held = self.oracle.rows, state.columns
        even_share = rows.told(np.repeat(1 / np.array(rows.actions), rows.actions))
        target = np.where(state.shunned, _SHUNNED_MARGIN, self.margin * even_share)
        matrix = column_matrix(held.places, held.entries, rows.count)
        weights, slack, curvature = descend(
            matrix, state.emphasis, target, state.weights, state.curvature, _DESCENT_STEPS
        )
        if slack.min() >= -_SINGLE_ROUNDING and (found := _rounded(held, weights, rows.count)):
            return Success(Advance(evolve(state, weights=weights, candidate=found), gap=0.0))
        heavy = _heaviest(weights, max(rows.count + 1 - _CUTS, rows.count // 2))
        support, weights = held.kept(heavy), weights[heavy] / weights[heavy].sum()
        deadline.check()
        shortfall = state.emphasis * np.maximum(target - slack, 0)
        y = _unit(_MEMORY * state.y + (1 - _MEMORY) * _unit(shortfall))
        random = np.random.default_rng([self.seed, len(state.violations)])
        marginals = self.oracle.marginals(support.profiles, weights)
        cuts = self.oracle.cuts(y, marginals, _CUTS, _SWEEPS, random)
        rarity = (rows.told(marginals) / even_share + _RAREST) ** -0.5
        violation = float(np.sqrt((np.minimum(slack, 0) ** 2).sum()))
        fresh = Columns.of(self.oracle, cuts)
        master = Master(
            support.joined(fresh),
            np.concatenate([weights, np.zeros(len(cuts))]),
            np.sqrt(state.emphasis * rarity),
            state.shunned & ~fresh.reaches(fresh.entries > 0, rows.count),
            y,
            curvature,
            (*state.violations, violation),
        )
        return Success(Advance(master, batch_calls(self.oracle, y, cuts), violation))


def _unit(vector: Floats) -> Floats:
    return vector / (float(np.sqrt((vector**2).sum())) or 1)


def _heaviest(weights: Floats, most: int) -> NDArray[np.bool_]:
    """At most `most` columns of positive weight, to keep the answer within the support bound."""
    least = np.sort(weights)[-most - 1] if len(weights) > most else 0
    heavy: NDArray[np.bool_] = (weights > least) | (weights == weights.max())
    return heavy


def _rounded(columns: Columns, weights: Floats, rows: int) -> Distribution | None:
    """The weights as the shortest dyadic fractions that still seem to keep Ux ≥ 0."""
    for bits in (16, 23, 30):
        bounds = np.rint(np.ldexp(weights.cumsum() / weights.sum(), bits)).astype(np.int64)
        shares = np.diff(bounds, prepend=0)
        if columns.slack(shares.astype(np.float64), rows).min() >= 0:
            # The oracle may have proposed a profile that the master already held.
            merged = Counter[Profile]()
            for profile, share in zip(columns.profiles.tolist(), shares.tolist(), strict=True):
                merged[tuple(profile)] += share
            return Distribution((s, Fraction(k, 1 << bits)) for s, k in merged.items() if k)
    return None
