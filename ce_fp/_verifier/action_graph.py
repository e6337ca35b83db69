"""Action-graph games, and Bayesian ones as the game of their agents."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache

from .game import Game, Odds, Profile, mean, outcomes
from .rationals import Rational, number_text, over_one_denominator
from .verdict import Limits, Malformed

State = tuple[int, ...]
Lottery = list[tuple[int, int]]
"""Action nodes, each with the weight of its being chosen."""


@dataclass(frozen=True)
class Tally:
    """A node's value: `gather` (sum, max or min) over `start` and the chosen action nodes' marks.

    Where that leaves `start` as it was, the value is `otherwise`.
    """

    gather: Callable[[Iterable[int]], int]
    marks: Mapping[int, int]
    start: int = 0
    otherwise: int = 0

    def after(self, state: int, chosen: Iterable[int]) -> int:
        return self.gather([state, *(self.marks[node] for node in chosen if node in self.marks)])

    def value(self, state: int) -> int:
        return self.otherwise if state == self.start else state


def function_tally(
    kind: str, inputs: Mapping[int, int], default: int, weights: Sequence[int], players: int
) -> Tally:
    """`inputs` says how often each action node feeds the function node.

    For "highest" and "lowest", `default` is the number of nodes.
    """
    if kind == "sum":
        return Tally(sum, inputs)
    if kind == "exists":
        return Tally(max, dict.fromkeys(inputs, 1))
    if kind == "weighted-sum":
        marks = {node: times * weights[node] for node, times in inputs.items()}
        return Tally(sum, marks, players * default, players * default)
    if kind == "weighted-exists":
        always = int(default > 0)
        return Tally(max, {node: 1 for node in inputs if weights[node] > 0}, always, always)
    if kind in ("highest", "lowest"):
        marks = {node: node for node in inputs}
    else:
        marks = {node: weights[node] for node in inputs if weights[node] != default}
    if kind.startswith("highest"):
        return Tally(max, marks, min(marks.values(), default=0) - 1, default)
    return Tally(min, marks, max(marks.values(), default=0) + 1, default)


@dataclass(frozen=True)
class ActionNode:
    """Whoever chooses it is paid by its configuration: the values of its neighbours."""

    neighbours: tuple[Tally, ...]
    payoffs: Mapping[State, Rational]

    def state(self, chosen: Sequence[int]) -> State:
        return tuple(tally.after(tally.start, chosen) for tally in self.neighbours)

    def joined(self, state: State, node: int) -> State:
        return tuple(t.after(s, (node,)) for t, s in zip(self.neighbours, state, strict=True))


@dataclass(frozen=True)
class ActionGraph(Game):
    """Action a of agent p is the node `action_sets[p][a]`.

    `types[k]` maps the agents of the k-th underlying player to their probabilities, up to a
    factor. In a game that is not Bayesian, each player has one agent.
    """

    action_sets: Sequence[Sequence[int]]
    nodes: Sequence[ActionNode]
    types: Sequence[Mapping[int, Rational]]
    limits: Limits
    """For pure profiles of a Bayesian game, whose payoffs are expectations already."""

    def _payoff(self, node: int, state: State) -> Rational:
        tallies, payoffs = self.nodes[node].neighbours, self.nodes[node].payoffs
        configuration = tuple(map(Tally.value, tallies, state))
        if configuration not in payoffs:
            expected = (
                f"a payoff for the configuration [{', '.join(map(number_text, configuration))}]"
            )
            raise Malformed(f"game.action_nodes[{node}].payoffs", expected, "none")
        return payoffs[configuration]

    def around(self, profile: Profile) -> Callable[[int, int], Rational]:
        chosen = [self.action_sets[agent][action] for agent, action in enumerate(profile)]
        if len(self.types) < len(self.actions):
            lotteries = [self._lottery(agents, lambda p: [(chosen[p], 1)]) for agents in self.types]
            return lambda p, action: self._against(p, action, lotteries, self.limits)

        @cache
        def moving(old: int, new: int) -> Rational:
            moved = chosen.copy()
            moved[chosen.index(old)] = new
            return self._payoff(new, self.nodes[new].state(moved))

        return lambda player, action: moving(chosen[player], self.action_sets[player][action])

    def expected(self, player: int, odds: Odds, limits: Limits) -> list[Rational]:
        def play(agent: int) -> Lottery:
            return list(zip(self.action_sets[agent], odds[agent], strict=True))

        lotteries = [self._lottery(agents, play) for agents in self.types]
        return [self._against(player, a, lotteries, limits) for a in range(self.actions[player])]

    def _lottery(self, agents: Mapping[int, Rational], play: Callable[[int], Lottery]) -> Lottery:
        """What one underlying player chooses: a type is drawn, and then that agent plays."""
        chances: dict[int, Rational] = defaultdict(int)
        for agent, probability in agents.items():
            lottery = play(agent)
            share = Fraction(probability, sum(weight for _, weight in lottery))
            for node, weight in lottery:
                chances[node] += share * weight
        weights, _ = over_one_denominator(list(chances.values()), "game.types", self.limits)
        return list(zip(chances, weights, strict=True))

    def _against(
        self, agent: int, action: int, lotteries: Sequence[Lottery], limits: Limits
    ) -> Rational:
        """Given its own type, an agent meets each of the other underlying players."""
        own = self.action_sets[agent][action]
        node = self.nodes[own]
        others = (x for x, agents in zip(lotteries, self.types, strict=True) if agent not in agents)
        states = outcomes(node.state([own]), node.joined, others, limits, "configurations")
        return mean(states, (self._payoff(own, state) for state in states))
