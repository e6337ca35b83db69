"""A bound on the optimum of a table game of any treewidth.

The highest score is at most the sum of each factor's own maximum. That holds for any multipliers,
and after any shifts of amounts from factors to their players, so floats choose both to make it
low. This is the dual of the program over marginals that agree on single players.
"""

from collections.abc import Sequence
from math import prod
from typing import ClassVar, final

import numpy as np
from attrs import evolve, frozen
from returns.result import Result, Success
from scipy.optimize import Bounds, minimize
from scipy.sparse import block_array, csr_array

from ce_fp._games.kernels.tables import TableKernel
from ce_fp._methods.fold import Advance
from ce_fp._methods.optimise.local_columns import LocalColumns, Sparse
from ce_fp._values.arrays import Floats, Ints
from ce_fp._values.budget import Deadline
from ce_fp._values.errors import CeError

_TEMPERATURES = (0.1, 0.03, 0.03, 0.01, 0.01, 0.003, 0.001, 0.0003)
"""Maxima are smoothed by these shares of a typical factor's spread."""
_WORK_A_STEP = 20_000_000
_FEWEST_ITERATIONS, _MOST_ITERATIONS = 5, 80


@final
@frozen(eq=False)
class Cooling:
    """`point` holds the multipliers and then the shifts: by group, axis, factor and action."""

    point: Floats
    best: Floats
    bound: float
    steps: int = 0


@final
@frozen(eq=False)
class Relaxation:
    """`matrix` takes a point to every factor's entries, and then to what each action receives."""

    name: ClassVar[str] = "bound"
    local: LocalColumns
    matrix: Sparse
    starts: Ints
    """Where each factor, and then each player, begins."""
    origin: Floats
    spread: float

    @staticmethod
    def of(local: LocalColumns, deadline: Deadline) -> "Relaxation":
        kernel, lifted, parts = local.kernel, local.scaling.problem.lifted, local.matrix(deadline)
        taken, given = _shift_matrices(kernel, local.starts)
        blocks: list[list[Sparse | None]] = [[parts, -taken], [None, given]]
        matrix = csr_array(block_array(blocks))
        groups = zip(local.starts, local.starts[1:], kernel.graph.shapes, strict=False)
        factors = np.concatenate([np.arange(a, b, prod(shape)) for a, b, shape in groups])
        entries = parts @ (lifted / lifted.sum())
        spreads = np.maximum.reduceat(entries, factors) - np.minimum.reduceat(entries, factors)
        origin = np.concatenate([lifted / lifted.sum(), np.zeros(taken.shape[1])])
        starts = np.concatenate([factors, local.starts[-1] + kernel.offsets[:-1]])
        return Relaxation(local, matrix, starts, origin, float(spreads.mean()) or 1.0)

    def begin(self) -> Cooling:
        return Cooling(self.origin, self.origin, self._height(self.origin))

    def done(self, state: Cooling) -> bool:
        return state.steps == len(_TEMPERATURES)

    def step(self, state: Cooling, deadline: Deadline) -> Result[Advance[Cooling], CeError]:
        temperature = self.spread * _TEMPERATURES[state.steps]
        lifted, size = self.local.scaling.problem.lifted, len(state.point)
        # Each variable is measured so that a unit of it moves the entries equally.
        squares = np.bincount(self.matrix.indices, self.matrix.data**2, size)
        units = self.spread / np.sqrt(np.where(squares > 0, squares, 1))

        def smoothed(scaled: Floats) -> tuple[float, Floats]:
            deadline.check()
            height, slope = self._smoothed(scaled * units, temperature)
            return height / self.spread, slope * units / self.spread

        lowest = np.concatenate([lifted * 1e-9, np.full(size - len(lifted), -np.inf)])
        iterations = min(max(_WORK_A_STEP // self.matrix.nnz, _FEWEST_ITERATIONS), _MOST_ITERATIONS)
        found = minimize(
            smoothed,
            state.point / units,
            jac=True,
            method="L-BFGS-B",
            bounds=Bounds(lowest / units, np.inf),
            options={"maxiter": iterations, "maxfun": 2 * iterations},
        )
        point = self._normalised(found.x * units)
        state = evolve(state, point=point, steps=state.steps + 1)
        if (height := self._height(point)) < state.bound:
            state = evolve(state, best=point, bound=height)
        return Success(Advance(state))

    @property
    def _goals(self) -> slice:
        problem = self.local.scaling.problem
        return slice(problem.constraints, len(problem.lifted))

    def _normalised(self, point: Floats) -> Floats:
        """With the goals' multipliers summing to 1."""
        normal = point.copy()
        normal[self._goals] /= point[self._goals].sum()
        return normal

    def _constant(self, point: Floats) -> float:
        return float(self.local.constants[self._goals] @ point[self._goals])

    def _height(self, point: Floats) -> float:
        maxima = np.maximum.reduceat(np.asarray(self.matrix @ point), self.starts)
        return float(maxima.sum()) + self._constant(point)

    def _smoothed(self, point: Floats, temperature: float) -> tuple[float, Floats]:
        """The height with each maximum replaced by a log-sum-exp, and its gradient."""
        normal, goals = self._normalised(point), self._goals
        entries = np.asarray(self.matrix @ normal)
        sizes = np.diff(self.starts, append=len(entries))
        maxima = np.maximum.reduceat(entries, self.starts)
        odds = np.exp(np.maximum((entries - np.repeat(maxima, sizes)) / temperature, -60))
        totals = np.add.reduceat(odds, self.starts)
        slope = self.matrix.T @ (odds / np.repeat(totals, sizes))
        slope[goals] += self.local.constants[goals]
        slope[goals] = (slope[goals] - slope[goals] @ normal[goals]) / point[goals].sum()
        height = (maxima + temperature * np.log(totals)).sum() + self._constant(normal)
        return float(height), slope


def _shift_matrices(kernel: TableKernel, starts: Sequence[int]) -> tuple[Sparse, Sparse]:
    """For each shift, the entries that it is taken from and the action that it is given to."""
    entries, shifts, receivers, count = [], [], [], 0
    for start, scopes, shape in zip(starts, kernel.graph.scopes, kernel.graph.shapes, strict=False):
        for axis, played in enumerate(np.indices(shape)):
            entries.append(start + np.arange(len(scopes) * played.size))
            firsts = count + np.arange(len(scopes))[:, None] * shape[axis]
            shifts.append((firsts + played.ravel()).ravel())
            receivers.append(
                (kernel.offsets[scopes[:, axis], None] + np.arange(shape[axis])).ravel()
            )
            count += len(scopes) * shape[axis]
    taken = np.concatenate(entries), np.concatenate(shifts)
    given = np.concatenate(receivers), np.arange(count)
    return (
        csr_array((np.ones(len(taken[0])), taken), shape=(starts[-1], count)),
        csr_array((np.ones(count), given), shape=(sum(kernel.actions), count)),
    )
