"""Any linear program in HiGHS. Import it on demand, since it loads highspy."""

import highspy
import numpy as np
from highspy._core import _Highs
from numpy.typing import NDArray

from ce_fp._values.arrays import Floats
from ce_fp._values.budget import Deadline


def loaded(
    columns: tuple[NDArray[np.integer], NDArray[np.integer], Floats],
    costs: Floats,
    lowest: Floats,
    row_bounds: tuple[Floats, Floats],
) -> _Highs:
    """Minimise `costs`. `columns` holds each one's start, and all their rows and entries."""
    starts, places, entries = columns
    solver = _Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("presolve", "off")
    solver.passModel(
        len(costs),
        len(row_bounds[0]),
        len(entries),
        int(highspy.MatrixFormat.kColwise),
        int(highspy.ObjSense.kMinimize),
        0.0,
        costs,
        lowest,
        np.full(len(costs), np.inf),
        *row_bounds,
        starts.astype(np.int32),
        places.astype(np.int32),
        entries,
        np.zeros(len(costs), dtype=np.int32),
    )
    return solver


def solution(solver: _Highs, deadline: Deadline) -> highspy.HighsSolution | None:
    """None unless HiGHS reports an optimum."""
    # HiGHS's clock runs on from one solve to the next.
    solver.setOptionValue("time_limit", solver.getRunTime() + deadline.remaining)
    solver.run()
    if solver.getModelStatus() == highspy.HighsModelStatus.kTimeLimit:
        deadline.expire()
    optimal = solver.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return solver.getSolution() if optimal else None
