"""From the arrays of profiles that rungs work on to answers and trace steps."""

from collections.abc import Callable, Iterable, Sequence

from ce_fp._finish.program import Weights
from ce_fp._oracles.batch import BatchOracle
from ce_fp._values.arrays import Floats, Ints
from ce_fp._values.cuts import OracleCall, PurifiedCut
from ce_fp._values.distributions import Distribution


def distribution_of(profiles: Sequence[Sequence[int]], weights: Weights) -> Distribution:
    return Distribution((profiles[index], weight) for index, weight in weights)


def batch_calls(oracle: BatchOracle, y: Floats, cuts: Ints) -> Callable[[], Iterable[OracleCall]]:
    """Floats proposed these cuts, so a trace keeps only those that `true_calls` confirms."""

    def calls() -> Iterable[OracleCall]:
        point = oracle.query_point(y)
        return [OracleCall(point, PurifiedCut(tuple(profile))) for profile in cuts.tolist()]

    return calls
