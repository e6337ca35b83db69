"""Random games, each beside its payoff function written straight from the definition."""

from fractions import Fraction
from itertools import product
from math import prod
from typing import NamedTuple

from hypothesis import strategies as st

import ce_fp
from ce_fp import ActionNode, FunctionNode

PLAIN_TYPES = ["sum", "exists", "highest", "lowest"]
WEIGHTED_TYPES = ["weighted-sum", "weighted-exists", "highest-weight", "lowest-weight"]


class Case(NamedTuple):
    game: object
    utility: object


@st.composite
def payoff_sources(draw):
    """A function that gives one more payoff at each call, all of one awkward kind."""
    random = draw(st.randoms(use_true_random=True))
    kinds = [
        lambda: random.randint(-9, 9),
        lambda: random.randint(0, 1),
        lambda: Fraction(random.randint(-9, 9), random.randint(1, 6)),
        lambda: random.choice([-1, 1]) * (2**61 - random.randint(1, 9)),
        lambda: random.randint(-9, 9) * 10**400,
        lambda: 10**40 + random.randint(0, 9),
        lambda: Fraction(random.randint(-9, 9), 2**1500 + random.randint(0, 9)),
    ]
    return draw(st.sampled_from(kinds))


def others_counts(s, p, m):
    return tuple(sum(b == a for q, b in enumerate(s) if q != p) for a in range(m))


def count_table(n, m, payoff):
    vectors = [c for c in product(range(n), repeat=m) if sum(c) == n - 1]
    return [{c: payoff() for c in vectors} for _ in range(m)]


@st.composite
def symmetric_cases(draw):
    n, m = draw(st.integers(1, 4)), draw(st.integers(1, 3))
    table = count_table(n, m, draw(payoff_sources()))
    game = ce_fp.symmetric([m] * n, [list(row.values()) for row in table])
    return Case(game.unwrap(), lambda p, s: table[s[p]][others_counts(s, p, m)])


@st.composite
def anonymous_cases(draw):
    n, m = draw(st.integers(1, 4)), draw(st.integers(1, 3))
    tables = [count_table(n, m, draw(payoff_sources())) for _ in range(n)]
    game = ce_fp.anonymous([m] * n, [[list(row.values()) for row in own] for own in tables])
    return Case(game.unwrap(), lambda p, s: tables[p][s[p]][others_counts(s, p, m)])


@st.composite
def congestion_cases(draw, specific=False):
    resources = draw(st.integers(1, 4))
    action = st.lists(st.integers(0, resources - 1), unique=True)
    uses = draw(st.lists(st.lists(action, min_size=1, max_size=3), min_size=1, max_size=4))
    lengths = [
        sum(any(r in a for a in own) for own in uses) + draw(st.integers(0, 1))
        for r in range(resources)
    ]
    sources = [draw(payoff_sources()) for _ in (uses if specific else [0])]
    costs = [[[cost() for _ in range(length)] for length in lengths] for cost in sources]

    def utility(p, s):
        chosen = [own[a] for own, a in zip(uses, s, strict=True)]
        own = costs[p if specific else 0]
        return -sum(own[r][sum(r in used for used in chosen) - 1] for r in chosen[p])

    given = {"player_costs": costs} if specific else {"costs": costs[0]}
    return Case(ce_fp.congestion(uses, **given).unwrap(), utility)


class Graph(NamedTuple):
    neighbours: list
    functions: list

    def flattened(self, node):
        if node < len(self.neighbours):
            return [node]
        inner = self.functions[node - len(self.neighbours)].neighbours
        return [a for other in inner for a in self.flattened(other)]

    def value(self, node, chosen):
        if node < len(self.neighbours):
            return chosen.count(node)
        f, nodes = self.functions[node - len(self.neighbours)], sum(map(len, self))
        hits = [a for a in self.flattened(node) for choice in chosen if choice == a]
        weights = [f.weights[a] for a in hits] if f.weights else []
        total = len(chosen) * f.default + sum(weights)
        return {
            "sum": len(hits),
            "exists": int(bool(hits)),
            "highest": max(hits, default=nodes),
            "lowest": min(hits, default=nodes),
            "weighted-sum": total,
            "weighted-exists": int(total > 0),
            "highest-weight": max(set(weights) - {f.default}, default=f.default),
            "lowest-weight": min(set(weights) - {f.default}, default=f.default),
        }[f.type]

    def configuration(self, node, chosen):
        return tuple(self.value(other, chosen) for other in self.neighbours[node])

    def reachable(self, choices):
        return [
            sorted({self.configuration(node, s) for s in product(*choices) if node in s})
            for node in range(len(self.neighbours))
        ]


@st.composite
def graphs(draw, types=(*PLAIN_TYPES, *WEIGHTED_TYPES)):
    size, functions = draw(st.integers(2, 5)), []
    action_nodes = st.lists(st.integers(0, size - 1), max_size=4)
    for _ in range(draw(st.integers(1, 3))):
        kind, listed = draw(st.sampled_from(types)), draw(action_nodes)
        if functions and draw(st.integers(0, 2)) == 2:
            inner = functions[-1]
            nested = [*listed, size + len(functions) - 1]
            functions.append(FunctionNode(inner.type, nested, inner.default, inner.weights))
        elif kind in PLAIN_TYPES:
            functions.append(FunctionNode(kind, listed))
        else:
            weight = st.integers(0 if kind == "weighted-exists" else -2, 3) | st.just(10**30)
            weights = draw(st.lists(weight, min_size=size, max_size=size))
            functions.append(FunctionNode(kind, listed, draw(weight), weights))
    node = st.integers(size, size + len(functions) - 1) | st.integers(0, size - 1)
    return Graph([draw(st.lists(node, max_size=3)) for _ in range(size)], functions)


def action_sets(graph, count, most=3):
    own = st.lists(st.integers(0, len(graph.neighbours) - 1), min_size=1, max_size=most)
    return st.lists(own, min_size=count, max_size=count)


def paid_nodes(graph, choices, payoff):
    tables = [{c: payoff() for c in needed} for needed in graph.reachable(choices)]
    pairs = zip(graph.neighbours, tables, strict=True)
    return tables, [ActionNode(own, list(table.values())) for own, table in pairs]


@st.composite
def action_graph_cases(draw, types=(*PLAIN_TYPES, *WEIGHTED_TYPES)):
    graph = draw(graphs(types))
    sets = draw(action_sets(graph, draw(st.integers(1, 4))))
    tables, nodes = paid_nodes(graph, sets, draw(payoff_sources()))

    def utility(p, s):
        chosen = [own[a] for own, a in zip(sets, s, strict=True)]
        return tables[chosen[p]][graph.configuration(chosen[p], chosen)]

    return Case(ce_fp.action_graph(sets, nodes, graph.functions).unwrap(), utility)


@st.composite
def bayesian_cases(draw):
    graph = draw(graphs())
    chances = [["1/4", "3/4"], [1], [0, 1], ["0.3333", "0.6666"], ["1/2", "1/3", "1/6"]]
    types = draw(st.lists(st.sampled_from(chances), min_size=1, max_size=3))
    types = [list(map(Fraction, own)) for own in types[: 2 + (sum(map(len, types)) < 6)]]
    agents = [(p, t) for p, own in enumerate(types) for t in range(len(own))]
    sets = dict(zip(agents, draw(action_sets(graph, len(agents), 2)), strict=True))
    choices = [
        {a for (q, _), own in sets.items() if q == p for a in own} for p in range(len(types))
    ]
    tables, nodes = paid_nodes(graph, choices, draw(payoff_sources()))

    def utility(agent, s):
        (p, own_type), total = agents[agent], 0
        node_of = {one: sets[one][a] for one, a in zip(agents, s, strict=True)}
        for drawn in product(*(range(len(own)) for own in types)):
            if drawn[p] == own_type:
                chosen = [node_of[one] for one in enumerate(drawn)]
                chance = prod(types[q][t] / sum(types[q]) for q, t in enumerate(drawn) if q != p)
                total += chance * tables[chosen[p]][graph.configuration(chosen[p], chosen)]
        return total

    game = ce_fp.bayesian_action_graph(types, list(sets.values()), nodes, graph.functions)
    return Case(game.unwrap(), utility)


CASES = {
    "symmetric": symmetric_cases(),
    "anonymous": anonymous_cases(),
    "congestion": congestion_cases(),
    "player-specific": congestion_cases(specific=True),
    "additive-graph": action_graph_cases(("sum", "weighted-sum")),
    "action-graph": action_graph_cases(),
    "bayesian": bayesian_cases(),
}
