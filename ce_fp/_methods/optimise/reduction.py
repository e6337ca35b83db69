"""From a feasible point of a small program to a vertex that is no worse, with no floats.

A simplex method would have to find feasibility again, which is slow where the constraints nearly
contradict each other. Here each move keeps every tight row tight and reaches one more bound.
"""

from collections.abc import Sequence
from fractions import Fraction
from math import gcd

import numpy as np
from flint import fmpz_mat

from ce_fp._finish.program import Program, Weights
from ce_fp._values.arrays import Exact
from ce_fp._values.budget import Deadline


def reduced(program: Program, weights: Sequence[Fraction], deadline: Deadline) -> Weights:
    """`weights` are all positive. Points and directions hold the weights, the slacks and then t."""
    whole, _ = program.whole()
    count, lifted = len(weights), whole.lifted.astype(object)
    rows = np.column_stack([whole.columns.T.astype(object), -lifted])
    sums = rows[:, :count] @ np.array(weights, dtype=object)
    height = min(sums[lifted != 0] / lifted[lifted != 0])
    slacks = sums - lifted * height
    equations = [*rows[slacks == 0].tolist(), [1] * count + [0]]
    kernel, dimension = fmpz_mat(equations).nullspace()
    lines = [[int(kernel[k, d]) for k in range(count + 1)] for d in range(dimension)]
    directions = [
        _primitive(
            np.array(
                [*line[:count], *rows @ np.array(line, dtype=object), line[count]], dtype=object
            )
        )
        for line in lines
    ]
    point = np.array([*weights, *slacks, height], dtype=object)
    while directions:
        deadline.check()
        direction = directions.pop()
        direction = -direction if direction[-1] < 0 else direction
        falling = np.flatnonzero(direction[:-1] < 0).tolist()
        step, stop = min((point[k] / -direction[k], k) for k in falling)
        point = point + direction * step
        directions = [_primitive(d * direction[stop] - direction * d[stop]) for d in directions]
    return tuple((k, weight) for k, weight in enumerate(point[:count]) if weight)


def _primitive(direction: Exact) -> Exact:
    shortened: Exact = direction // gcd(*direction)
    return shortened
