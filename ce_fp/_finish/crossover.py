"""From a feasible point of (P*) to a vertex, by sliding until enough constraints are tight.

On large dense programs this is far quicker than the simplex method from a cold start.
"""

import numpy as np

from ce_fp._finish.highs import row_exponents, scaled_rows
from ce_fp._finish.program import whole_rows
from ce_fp._finish.vertex import Vertex, feasible_vertex, vertex_at
from ce_fp._values.arrays import Exact, Floats
from ce_fp._values.budget import Deadline

_FLAT = 1e-9


def vertex_from(columns: Exact, weights: Floats, deadline: Deadline) -> Vertex | None:
    """A vertex on these columns, given weights that seem feasible; None if none are."""
    binding, _ = whole_rows(columns[:, (columns < 0).any(axis=0)])
    kept, tight = _slide(scaled_rows(binding, row_exponents(binding)), weights, deadline)
    if len(kept) == len(tight) + 1 and (
        found := vertex_at(binding[kept], [*tight, binding.shape[1]], deadline)
    ):
        return Vertex(tuple((kept[k], weight) for k, weight in found.weights))
    decided = feasible_vertex(columns, deadline)
    return decided if isinstance(decided, Vertex) else None


def _slide(columns: Floats, weights: Floats, deadline: Deadline) -> tuple[list[int], list[int]]:
    """The columns that keep their weight, and the rows that end up tight."""
    count = len(columns)
    values = np.concatenate([weights, weights @ columns]).clip(0)
    free = np.ones(len(values), dtype=bool)
    # Each direction keeps the sum of the weights, and every constraint that is already tight.
    directions = np.hstack([np.eye(count - 1), -np.ones((count - 1, 1))])
    while len(directions):
        deadline.check()
        # Towards the heavier columns, which tends to leave fewer of them.
        pull = directions @ values[:count]
        move = pull @ directions if np.abs(pull).max() > _FLAT else directions[0]
        rates = np.concatenate([move, move @ columns]) / np.abs(move).max()
        falling = np.flatnonzero(free & (rates < -_FLAT))
        if not len(falling):
            break
        reach = values[falling] / -rates[falling]
        hit = int(falling[reach.argmin()])
        values, free[hit] = (values + reach.min() * rates).clip(0), False
        slopes = directions[:, hit].copy() if hit < count else directions @ columns[:, hit - count]
        pivot = int(np.abs(slopes).argmax())
        directions -= np.outer(slopes / slopes[pivot], directions[pivot])
        directions[pivot] = directions[-1]
        directions = directions[:-1]
    return np.flatnonzero(free[:count]).tolist(), np.flatnonzero(~free[count:]).tolist()
