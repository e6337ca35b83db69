"""Random game documents of every kind, and their payoffs straight from the definitions."""

from fractions import Fraction
from functools import reduce
from itertools import product
from math import prod
from operator import getitem

PLAIN = ["sum", "exists", "highest", "lowest"]
WEIGHTED = ["weighted-sum", "weighted-exists", "highest-weight", "lowest-weight"]
KINDS = [
    "normal-form",
    "polymatrix",
    "graphical",
    "hypergraphical",
    "symmetric",
    "anonymous",
    "congestion",
    "action-graph",
    "bayesian-action-graph",
]


def game(kind, actions, **fields):
    return {"format": "ce-fp-game", "version": 1, "kind": kind, "actions": actions, **fields}


def certificate(document, distribution, concept="ce", **fields):
    entries = [{"profile": list(s), "probability": str(x)} for s, x in distribution.items()]
    envelope = {"format": "ce-fp-certificate", "version": 1, "game": document}
    return {**envelope, "concept": concept, "distribution": entries, **fields}


def _number(rng):
    return rng.choice([rng.randint(-9, 9), rng.randint(0, 1), f"{rng.randint(-9, 9)}/3", "0.25"])


def _table(rng, shape):
    return [_table(rng, shape[1:]) for _ in range(shape[0])] if shape else _number(rng)


def _some(rng, items, least=0):
    items = list(items)
    return rng.sample(items, rng.randint(least, min(len(items), 3)))


def _count_vectors(players, actions):
    return [c for c in product(range(players + 1), repeat=actions) if sum(c) == players]


def random_game(kind, rng):
    n = rng.randint(1, 4)
    m = [rng.randint(1, 3) for _ in range(n)]

    def over(players):
        return _table(rng, [m[q] for q in players])

    if kind == "normal-form":
        return game(kind, m, payoffs=[over(range(n)) for _ in m])
    if kind == "polymatrix":
        pairs = [rng.sample(range(n), 2) for _ in range(3 * (n - 1))]
        edges = [{"player": p, "other": q, "payoffs": over([p, q])} for p, q in pairs]
        return game(kind, m, edges=edges)
    if kind == "graphical":
        near = [_some(rng, sorted(set(range(n)) - {p})) for p in range(n)]
        tables = [{"neighbours": qs, "payoffs": over([p, *qs])} for p, qs in enumerate(near)]
        return game(kind, m, tables=tables)
    if kind == "hypergraphical":
        groups = [_some(rng, range(n), 1) for _ in range(rng.randint(0, 4))]
        games = [{"players": qs, "payoffs": [over(qs) for _ in qs]} for qs in groups]
        return game(kind, m, games=games)
    if kind in ("symmetric", "anonymous"):
        shape = [n, m[0], len(_count_vectors(n - 1, m[0]))]
        return game(kind, [m[0]] * n, payoffs=_table(rng, shape[kind == "symmetric" :]))
    if kind == "congestion":
        uses = [[_some(rng, range(3)) for _ in range(count)] for count in m]
        if rng.random() < 0.5:
            return game(kind, m, uses=uses, costs=_table(rng, [3, n + 1]))
        return game(kind, m, uses=uses, player_costs=_table(rng, [n, 3, n]))
    return _random_action_graph(kind, rng)


def _random_function(rng):
    node = {"type": rng.choice(PLAIN + WEIGHTED), "neighbours": _some(rng, range(4))}
    if node["type"] in WEIGHTED:
        low = 0 if node["type"] == "weighted-exists" else -1
        node |= {"default": rng.randint(low, 1), "weights": [rng.randint(low, 2) for _ in range(4)]}
    return node


def _random_action_graph(kind, rng):
    choices = [[1], ["1/4", "3/4"], [0, 1], ["0.333", "0.6666"]]
    types = [rng.choice(choices[: 1 if kind == "action-graph" else 4]) for _ in range(3)]
    types = types[: rng.randint(1, 3)]
    agents = sum(map(len, types))
    sets = [_some(rng, range(4), 1)[: 3 if agents < 4 else 2] for _ in range(agents)]
    functions = [_random_function(rng), _random_function(rng)]
    functions.insert(0, functions[1] | {"neighbours": [6, *_some(rng, range(4)), 6]})
    nodes = [{"neighbours": _some(rng, range(7)), "payoffs": []} for _ in range(4)]
    document = game(
        kind, list(map(len, sets)), action_sets=sets, action_nodes=nodes, function_nodes=functions
    )
    for node in nodes:
        every = product(range(4), repeat=len(types))
        reached = {_configuration(document, node, chosen) for chosen in every}
        node["payoffs"] = [[list(c), _number(rng)] for c in sorted(reached)]
    return document if kind == "action-graph" else document | {"types": types}


def _node_value(document, node, chosen):
    first, functions = len(document["action_nodes"]), document["function_nodes"]
    if node < first:
        return chosen.count(node)

    def flattened(k):
        return (
            [k]
            if k < first
            else [a for j in functions[k - first]["neighbours"] for a in flattened(j)]
        )

    own = functions[node - first]
    active = [a for a in flattened(node) for _ in range(chosen.count(a))]
    d, w = own.get("default", 0), own.get("weights") or [1] * first
    total = len(chosen) * d + sum(w[a] for a in active)
    return {
        "sum": len(active),
        "exists": int(bool(active)),
        "highest": max(active, default=first + len(functions)),
        "lowest": min(active, default=first + len(functions)),
        "weighted-sum": total,
        "weighted-exists": int(total > 0),
        "highest-weight": max((w[a] for a in active if w[a] != d), default=d),
        "lowest-weight": min((w[a] for a in active if w[a] != d), default=d),
    }[own["type"]]


def _configuration(document, node, chosen):
    return tuple(_node_value(document, k, chosen) for k in node["neighbours"])


def _action_graph_utility(document, p, s):
    types = document.get("types", [[1]] * len(s))
    agents = iter(range(len(s)))
    draws = [[(next(agents), Fraction(x) / sum(map(Fraction, own))) for x in own] for own in types]
    draws = [[(p, 1)] if p in dict(draw) else draw for draw in draws]
    node = document["action_nodes"][document["action_sets"][p][s[p]]]
    payoffs = {tuple(c): Fraction(u) for c, u in node["payoffs"]}
    total = 0
    for drawn in product(*draws):
        chosen = [document["action_sets"][q][s[q]] for q, _ in drawn]
        total += prod(x for _, x in drawn) * payoffs[_configuration(document, node, chosen)]
    return total


def utility(document, p, s):
    def at(table, players):
        return Fraction(reduce(getitem, [s[q] for q in players], table))

    match document["kind"]:
        case "normal-form":
            return at(document["payoffs"][p], range(len(s)))
        case "polymatrix":
            own = [edge for edge in document["edges"] if edge["player"] == p]
            return sum(at(edge["payoffs"], [p, edge["other"]]) for edge in own)
        case "graphical":
            own = document["tables"][p]
            return at(own["payoffs"], [p, *own["neighbours"]])
        case "hypergraphical":
            own = [local for local in document["games"] if p in local["players"]]
            return sum(at(g["payoffs"][g["players"].index(p)], g["players"]) for g in own)
        case "symmetric" | "anonymous" as kind:
            table = document["payoffs"] if kind == "symmetric" else document["payoffs"][p]
            counts = tuple((s[:p] + s[p + 1 :]).count(a) for a in range(len(table)))
            return Fraction(table[s[p]][_count_vectors(len(s) - 1, len(table)).index(counts)])
        case "congestion":
            costs = document.get("costs") or document["player_costs"][p]
            used = [document["uses"][q][a] for q, a in enumerate(s)]
            return -sum(Fraction(costs[r][sum(r in own for own in used) - 1]) for r in used[p])
    return _action_graph_utility(document, p, s)


def chicken():
    return game(
        "normal-form",
        [["Swerve", "Dare"], ["Swerve", "Dare"]],
        players=["Row", "Column"],
        payoffs=[[[6, 2], [7, 0]], [[6, 7], [2, 0]]],
    )


def traffic_light(**fields):
    return certificate(chicken(), dict.fromkeys([(0, 0), (0, 1), (1, 0)], "1/3"), **fields)
