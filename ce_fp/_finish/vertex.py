"""The paper's (P*): a distribution over given columns with Ux ≥ 0, or a proof that none exists."""

from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from typing import final

import numpy as np
from attrs import frozen

from ce_fp._finish.dictionary import Dictionary, SingularBasis, Values
from ce_fp._finish.highs import propose, row_exponents, scaled_rows
from ce_fp._finish.linear import product
from ce_fp._finish.optimum import pivot_to_optimum, starting_point
from ce_fp._finish.program import Basis, Program, Weights, whole_rows
from ce_fp._values.arrays import Exact, Floats, Ints, narrowed
from ce_fp._values.budget import NO_DEADLINE, Deadline

_SEPARATOR_BITS = 40


@final
@frozen
class Vertex:
    """A basic feasible solution, so it uses at most one more column than there are rows."""

    weights: Weights


@final
@frozen
class Separator:
    """Multipliers y ≥ 0 with y·column < 0 for every column."""

    multipliers: tuple[int, ...]


def feasible_vertex(
    columns: Exact, deadline: Deadline = NO_DEADLINE, *, floats: bool = True
) -> Vertex | Separator:
    """Decide (P*) exactly, for one column or more. With `floats` off none is used."""
    broken = columns < 0
    sufficient = np.flatnonzero(~broken.any(axis=1))
    if len(sufficient):
        return Vertex(((int(sufficient[0]), Fraction(1)),))
    binding = np.flatnonzero(broken.any(axis=0))
    whole, scales = whole_rows(columns[:, binding])
    found = _decide(whole, deadline, floats=floats)
    if isinstance(found, Vertex):
        return found
    multipliers = [0] * columns.shape[1]
    for row, multiplier, scale in zip(binding.tolist(), found.multipliers, scales, strict=False):
        multipliers[row] = multiplier * scale
    return Separator(tuple(multipliers))


def vertex_at(columns: Exact, tight: Sequence[int], deadline: Deadline) -> Vertex | None:
    """The one distribution on these columns that makes the `tight` rows zero, if it solves (P*).

    There is one tight row for each column. A row number past the last stands for a row of zeros.
    """
    whole, _ = whole_rows(columns)
    basis = Basis(tuple(range(len(columns))), tuple(tight))
    try:
        return _feasible(Dictionary(raising_program(whole), basis, deadline).values(), len(columns))
    except SingularBasis:
        return None


def raising_program(columns: Exact) -> Program:
    """Raise the worst row, relative to its size. An added row of zeros stops the rise at 0."""
    capped = np.column_stack([columns, np.zeros(len(columns), dtype=columns.dtype)])
    sizes = [1 << max(exponent, 0) for exponent in row_exponents(capped).tolist()]
    return Program(capped, narrowed(np.array(sizes, dtype=object)))


def _feasible(values: Values, count: int) -> Vertex | None:
    feasible = values.t == 0 and min(values.basic.values()) >= 0
    return Vertex(values.weights(count)) if feasible else None


def _decide(columns: Exact, deadline: Deadline, *, floats: bool) -> Vertex | Separator:
    program = raising_program(columns)
    capped, exponents = program.columns, row_exponents(program.columns)
    lifted = np.ones(len(exponents))
    proposal = propose(scaled_rows(capped, exponents), lifted, deadline) if floats else None
    if proposal is not None and proposal.value < 0:
        rounded = _rounded(proposal.multipliers, exponents)
        if max(product(capped, rounded)) < 0:
            return Separator(tuple(rounded))
    dictionary, values = starting_point(program, [proposal and proposal.basis], deadline)
    if vertex := _feasible(values, len(columns)):
        return vertex
    best = pivot_to_optimum(dictionary, values)
    if best.value == 0:
        return Vertex(best.weights)
    common = lcm(*{y.denominator for y in best.multipliers})
    return Separator(tuple(int(y * common) for y in best.multipliers))


def _rounded(multipliers: Floats, exponents: Ints) -> list[int]:
    """Integer multipliers for the rows as they were before scaling."""
    shares = np.rint(np.ldexp(multipliers, _SEPARATOR_BITS)).astype(np.int64).tolist()
    shifts = (exponents.max() - exponents).tolist()
    return [share << shift for share, shift in zip(shares, shifts, strict=True)]
