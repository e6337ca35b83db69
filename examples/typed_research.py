"""How much can a mediator add? A small study that passes `mypy --strict` as it stands.

It compares the worst and the best equilibrium of some games, one of them a class of its own.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction
from math import prod
from typing import assert_never

from returns.pipeline import is_successful
from returns.result import Result

import ce_fp
from ce_fp import catalogue


@dataclass(frozen=True)
class WeakestLink:
    """Each player picks an effort, pays for it, and earns twice the lowest effort of all."""

    players: int
    levels: int

    @property
    def actions(self) -> Sequence[int]:
        return (self.levels,) * self.players

    def expected_utility(self, player: int, product: ce_fp.ProductDistribution) -> Fraction:
        # The lowest effort's expectation is the sum of its chances of reaching each level.
        lowest = sum(prod(sum(own[level:]) for own in product) for level in range(1, self.levels))
        effort = sum(level * chance for level, chance in enumerate(product[player]))
        return Fraction(2 * lowest - effort)


@dataclass(frozen=True)
class WelfareRange:
    worst: Fraction
    best: Fraction
    proven: bool


def is_proven(solution: ce_fp.Solution) -> bool:
    match solution.optimality:
        case ce_fp.ProvenOptimal():
            return True
        case ce_fp.NotProvenOptimal() | None:
            return False
        case unreachable:
            assert_never(unreachable)


def welfare_range(game: ce_fp.Game) -> Result[WelfareRange, ce_fp.CeError]:
    budget = ce_fp.Budget(seconds=60)
    return Result.do(
        WelfareRange(worst.welfare, best.welfare, is_proven(worst) and is_proven(best))
        for worst in ce_fp.solve(game, objective=ce_fp.MinWelfare(), budget=budget)
        for best in ce_fp.solve(game, objective=ce_fp.MaxWelfare(), budget=budget)
    )


def explain(error: ce_fp.CeError) -> str:
    match error:
        case ce_fp.InvalidGame(place=place):
            return f"no game: look at {place}"
        case ce_fp.BudgetExhausted(stage=stage):
            return f"out of time in the stage '{stage}'"
        case _:
            return error.message


def describe(outcome: Result[WelfareRange, ce_fp.CeError]) -> str:
    if not is_successful(outcome):
        return explain(outcome.failure())
    welfare = outcome.unwrap()
    return f"welfare from {welfare.worst} to {welfare.best}" + ", proven" * welfare.proven


def main() -> None:
    crossing = ce_fp.normal_form([[[0, -1], [1, "-19/2"]], [[0, 1], [-1, -9.5]]])
    ragged = ce_fp.normal_form([[[1, 2], [3]], [[1, 2], [3, 4]]])
    study = {
        "crossing": crossing.bind(welfare_range),
        "chicken": catalogue.chicken().bind(welfare_range),
        "El Farol bar": catalogue.el_farol(5).bind(welfare_range),
        "weakest link": ce_fp.check_laws(WeakestLink(players=3, levels=3)).bind(welfare_range),
        "ragged table": ragged.bind(welfare_range),
    }
    for name, outcome in study.items():
        print(f"{name:<14}{describe(outcome)}")


if __name__ == "__main__":
    main()
