"""Which exact search fits a game, if any does."""

from collections import defaultdict
from collections.abc import Collection
from fractions import Fraction
from math import comb, prod
from typing import final

from attrs import frozen

from ce_fp._games.anonymous import Anonymous
from ce_fp._games.kernels.tables import TableKernel
from ce_fp._games.protocol import Game
from ce_fp._games.symmetric import Symmetric
from ce_fp._methods.optimise.problem import Goal, Problem
from ce_fp._oracles.best.counts import CountSearch
from ce_fp._oracles.best.elimination import Elimination
from ce_fp._oracles.best.ordering import elimination_order
from ce_fp._oracles.best.protocol import BestSearch
from ce_fp._oracles.best.tabulation import tabulated
from ce_fp._oracles.incentives import Incentives
from ce_fp._values.arrays import RationalArray
from ce_fp._values.budget import Deadline
from ce_fp._values.limits import Limits
from ce_fp._values.objectives import DualProof, Search


@final
@frozen(eq=False)
class Plan:
    """A problem, its search, and how a proof tells the verifier to repeat that search."""

    problem: Problem
    search: BestSearch
    name: Search
    order: tuple[int, ...] = ()

    def proof(self, multipliers: tuple[Fraction, ...]) -> DualProof:
        return DualProof(*self.problem.dual(multipliers), self.name, self.order)


def exact_plan(
    game: Game,
    incentives: Incentives,
    goal: Goal,
    limits: Limits,
    deadline: Deadline,
    apart: Collection[int] = (),
) -> Plan | None:
    """None past the limits. The players `apart` are pooled with nobody."""
    kernel, actions = incentives.kernel, incentives.rows.actions
    if isinstance(kernel, TableKernel):
        neighbours = kernel.graph.neighbours(len(actions))
        if (order := elimination_order(actions, neighbours, limits.enumeration)) is None:
            return None
        return Plan(Problem.of(incentives, goal), Elimination(kernel, order), "elimination", order)
    if isinstance(game, Symmetric | Anonymous) and actions[0] > 1:
        search = _count_search(game, goal, apart)
        vectors = comb(len(actions) + actions[0] - 1, len(actions))
        if vectors * len(search.classes) <= limits.enumeration:
            return Plan(Problem(incentives, goal, search.classes), search, "count-vectors")
    if prod(actions) > min(limits.enumeration, limits.payoffs // len(actions)):
        return None
    tables = tabulated(kernel, deadline)
    problem = Problem.of(Incentives(tables, incentives.rows), goal)
    return Plan(problem, Elimination(tables, tuple(range(len(actions)))), "enumeration")


def _count_search(game: Symmetric | Anonymous, goal: Goal, apart: Collection[int]) -> CountSearch:
    """Players with one table and one weight form a class.

    Averaging an optimum over the permutations within classes gives an optimum that treats each
    class's members alike, for the worst-off player too. So they may share their multipliers.
    """
    tables = game.payoffs if isinstance(game, Anonymous) else (game.payoffs,) * len(game.actions)
    classes: defaultdict[tuple[RationalArray, Fraction, int], list[int]] = defaultdict(list)
    for player, (table, weight) in enumerate(zip(tables, goal.weights, strict=True)):
        classes[table, weight, player if player in apart else -1].append(player)
    return CountSearch(tuple(map(tuple, classes.values())), tuple(table for table, *_ in classes))
