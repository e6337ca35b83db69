"""Runs the default method's ladder, and decides on each candidate in exact arithmetic."""

from time import monotonic

import numpy as np
from attrs import evolve

from ce_fp._finish.crossover import vertex_from
from ce_fp._methods.auto.ladder import attempts
from ce_fp._methods.auto.pool import distribution_of
from ce_fp._methods.fold import Ledger
from ce_fp._methods.options import Auto
from ce_fp._oracles.confirmation import true_calls
from ce_fp._oracles.incentives import Incentives
from ce_fp._solve.outcome import Outcome
from ce_fp._values.budget import Stage
from ce_fp._values.distributions import Distribution
from ce_fp._values.errors import Abort, BrokenGame

UNSTEADY = BrokenGame(
    "the answer failed its exact check, so the game's expected utility changes between calls"
)


def run_auto(
    incentives: Incentives, method: Auto, ledger: Ledger, *, vertex: bool = False
) -> tuple[Distribution, Outcome, Ledger]:
    """The first candidate that is an equilibrium within the support bound."""
    for candidate, spent in attempts(incentives, method, ledger):
        if candidate is None:
            continue
        if vertex or len(candidate) > 1 + incentives.rows.count:
            candidate, spent = _vertex_within(incentives, candidate, spent)
            if candidate is None:
                continue
        outcome, spent = checked(incentives, candidate, spent)
        if outcome.is_equilibrium:
            if spent.calls is not None:
                calls = true_calls(incentives, spent.calls, candidate, spent.deadline_in("trace"))
                spent = evolve(spent, calls=calls)
            return candidate, outcome, spent
    raise Abort(UNSTEADY)


def checked(
    incentives: Incentives, distribution: Distribution, ledger: Ledger
) -> tuple[Outcome, Ledger]:
    started = monotonic()
    outcome = Outcome.of(incentives, distribution, ledger.deadline_in("exact check"))
    return outcome, ledger.charged(Stage("exact check", 0, monotonic() - started))


def _vertex_within(
    incentives: Incentives, distribution: Distribution, ledger: Ledger
) -> tuple[Distribution | None, Ledger]:
    started, support = monotonic(), list(distribution)
    weights = np.array([float(chance) for _, chance in distribution.entries])
    found = vertex_from(incentives.scaled_columns(support), weights, ledger.deadline_in("vertex"))
    reduced = found and distribution_of(support, found.weights)
    return reduced, ledger.charged(Stage("vertex", 0, monotonic() - started))
