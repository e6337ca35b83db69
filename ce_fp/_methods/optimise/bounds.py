"""Exact upper bounds on a goal, with their proofs, for when no search has given one."""

from collections.abc import Sequence
from fractions import Fraction
from operator import mul
from typing import final

import numpy as np
from attrs import frozen

from ce_fp._games.kernels.tables import TableKernel
from ce_fp._games.protocol import Game
from ce_fp._methods.optimise.problem import Problem
from ce_fp._methods.optimise.scaling import Scaling
from ce_fp._oracles.best.ranges import payoff_ranges
from ce_fp._values.arrays import INT64_SAFE, Exact, Floats, magnitude
from ce_fp._values.cuts import DualVector
from ce_fp._values.objectives import DualProof

_BITS = 24


@final
@frozen
class Bound:
    height: Fraction
    proof: DualProof


def by_ranges(game: Game, problem: Problem) -> Bound | None:
    """Nobody gets more than their highest payoff. None for a user's own class."""
    if (ranges := payoff_ranges(game)) is None:
        return None
    weights = problem.goal.weights
    ends = [high if w > 0 else low for w, (low, high) in zip(weights, ranges, strict=True)]
    if problem.goal.least:
        poorest = ends.index(min(ends))
        weights = tuple(Fraction(player == poorest) for player in range(len(ends)))
    y = DualVector([Fraction(0)] * problem.incentives.rows.count)
    return Bound(sum(map(mul, weights, ends), Fraction(0)), DualProof(y, weights, "payoff-ranges"))


def by_local_maxima(scaling: Scaling, kernel: TableKernel, point: Floats) -> Bound:
    """The relaxation's bound at `point`, once rounded. The point may stop before the shifts."""
    problem, rows = scaling.problem, len(scaling.exponents)
    whole = scaling.whole(point[:rows], _BITS + max(int(np.frexp(point[:rows].max())[1]), 0))
    total = sum(whole[problem.constraints :])
    factors, scale = kernel.score_factors(_narrowest(problem.score_weights(whole), kernel))
    divisor = total * scale * problem.scale
    unit = Fraction(2) ** (int(scaling.exponents[-1]) - _BITS) * total * scale
    digits = np.array(list(map(int, np.ldexp(point[rows:], _BITS).tolist())), dtype=object)
    amounts, shifts = digits * unit.numerator // unit.denominator, []
    received = np.zeros(sum(kernel.actions), dtype=object)
    height = 0
    for scopes, tables in zip(kernel.graph.scopes, factors, strict=True):
        moved = []
        for axis, count in enumerate(tables.shape[1:] if len(amounts) else ()):
            own, amounts = np.split(amounts, [len(scopes) * count])
            moved.append(own := own.reshape(-1, count))
            np.add.at(received, kernel.offsets[scopes[:, axis], None] + np.arange(count), own)
            tables = tables - np.expand_dims(
                own, [k + 1 for k in range(scopes.shape[1]) if k != axis]
            )
        height += sum(tables.reshape(len(tables), -1).max(axis=1).tolist())
        shifts += [
            (tuple(scope), tuple(tuple(Fraction(x, divisor) for x in line) for line in lines))
            for scope, *lines in zip(scopes.tolist(), *moved, strict=True)
            if lines
        ]
    height += sum(np.maximum.reduceat(received, kernel.offsets[:-1]))
    y, weights = problem.dual([Fraction(entry, total) for entry in whole])
    return Bound(
        Fraction(height, divisor), DualProof(y, weights, "local-maxima", (), tuple(shifts))
    )


def _narrowest(weights: Sequence[Exact], kernel: TableKernel) -> Sequence[Exact]:
    """As int64 where no factor can overflow, since large games have millions of entries."""
    if set(kernel.denominators) != {kernel.denominators[0]}:
        return weights
    terms = sum(magnitude(stack.tables) * stack.shape[stack.own] for stack in kernel.stacks)
    small = max(map(magnitude, weights)) * max(terms, 1) < INT64_SAFE
    whole = all(stack.tables.dtype != object for stack in kernel.stacks)
    return [weight.astype(np.int64) for weight in weights] if small and whole else weights
