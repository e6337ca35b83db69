"""The program in floats, solved by HiGHS. What comes back is only ever a proposal."""

from typing import TYPE_CHECKING, final

import numpy as np
from attrs import frozen

from ce_fp._finish.program import Basis, Program
from ce_fp._values.arrays import Exact, Floats, Ints, binary_exponent, to_floats
from ce_fp._values.budget import Deadline

if TYPE_CHECKING:
    from highspy import HighsBasis, _Highs

# A bound that no scaled program reaches. Left free, t could sit outside the basis.
_LOWEST_VALUE = -1e7
_PRIMAL_SIMPLEX, _DUAL_SIMPLEX = 4, 1


@final
@frozen(eq=False)
class Proposal:
    """An optimum in floats; see `Optimum`."""

    value: float
    weights: Floats
    multipliers: Floats
    basis: Basis


def row_exponents(columns: Exact) -> Ints:
    """For each row, the power of two that brings its entries below 1."""
    largest = np.abs(columns).max(axis=0, initial=0)
    return np.array([binary_exponent(value) for value in largest.tolist()], dtype=np.int64)


def scaled_rows(columns: Exact, exponents: Ints) -> Floats:
    """Row r over 2^exponents[r], in floats."""
    if columns.dtype != object:
        return np.ldexp(columns.astype(np.float64), -exponents)
    floats = np.empty(columns.shape)
    for exponent in set(exponents.tolist()):
        floats[:, exponents == exponent] = to_floats(columns[:, exponents == exponent], exponent)
    return floats


def propose_basis(program: Program, deadline: Deadline, start: Basis | None = None) -> Basis | None:
    """The basis that HiGHS takes for optimal, in a program of integers of any size."""
    exponents = row_exponents(program.columns)
    lifts = np.array([binary_exponent(lift) for lift in program.lifted.tolist()])
    unit = (lifts - exponents)[program.lifted != 0].max()
    lifted = scaled_rows(program.lifted[None], exponents + unit)[0]
    proposal = propose(scaled_rows(program.columns, exponents), lifted, deadline, start)
    return None if proposal is None else proposal.basis


def propose(
    columns: Floats, lifted: Floats, deadline: Deadline, start: Basis | None = None
) -> Proposal | None:
    """Solve a `Program` whose entries are of order 1. None unless HiGHS reports an optimum."""
    import highspy

    from ce_fp._finish import highs_model

    solver = _loaded(columns, lifted)
    # After new columns the old basis is still feasible, which suits the primal method.
    solver.setOptionValue("simplex_strategy", _DUAL_SIMPLEX if start is None else _PRIMAL_SIMPLEX)
    # Counted, so that a stalled solve hands over at the same point in every run.
    pivots = 100 * sum(columns.shape) if start is None else 10 * min(columns.shape)
    solver.setOptionValue("simplex_iteration_limit", 1000 + pivots)
    if start is not None:
        solver.setBasis(_highs_basis(start, *columns.shape))
    solution = highs_model.solution(solver, deadline)
    if solution is None:
        # The primal method stalls where many rows are tight at once, which the dual does not mind.
        return None if start is None else propose(columns, lifted, deadline)
    basis = solver.getBasis()
    basic = highspy.HighsBasisStatus.kBasic
    chosen = tuple(k for k, status in enumerate(basis.col_status[1:]) if status == basic)
    tight = tuple(r for r, status in enumerate(basis.row_status[1:]) if status != basic)
    if len(chosen) != len(tight):
        return None
    values, duals = np.array(solution.col_value), np.array(solution.row_dual[1:])
    return Proposal(float(values[0]), values[1:], np.maximum(duals, 0), Basis(chosen, tight))


def _loaded(columns: Floats, lifted: Floats) -> "_Highs":
    """Variable 0 is t, and row 0 makes the weights sum to 1."""
    from ce_fp._finish import highs_model

    count, rows = columns.shape
    matrix = np.block([[np.zeros((1, 1)), -lifted[None]], [np.ones((count, 1)), columns]])
    variables, indices = np.nonzero(matrix)
    solver = highs_model.loaded(
        (np.searchsorted(variables, np.arange(count + 1)), indices, matrix[variables, indices]),
        np.append(-1.0, np.zeros(count)),
        np.append(_LOWEST_VALUE, np.zeros(count)),
        (np.append(1.0, np.zeros(rows)), np.append(1.0, np.full(rows, np.inf))),
    )
    solver.setOptionValue("solver", "simplex")
    solver.setOptionValue("primal_feasibility_tolerance", 1e-9)
    solver.setOptionValue("dual_feasibility_tolerance", 1e-9)
    return solver


def _highs_basis(basis: Basis, count: int, rows: int) -> "HighsBasis":
    import highspy

    basic, bound = highspy.HighsBasisStatus.kBasic, highspy.HighsBasisStatus.kLower
    chosen, tight = set(basis.columns), set(basis.rows)
    converted = highspy.HighsBasis()
    converted.col_status = [basic, *(basic if k in chosen else bound for k in range(count))]
    converted.row_status = [bound, *(bound if r in tight else basic for r in range(rows))]
    converted.valid, converted.alien = True, False
    return converted
