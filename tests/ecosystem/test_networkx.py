import pytest

import ce_fp
from ce_fp import InvalidGame
from ce_fp.interop import graphical_from_networkx, polymatrix_from_networkx
from tests.brute_force import all_profiles, assert_equilibrium

nx = pytest.importorskip("networkx")
TABLE = [[1, 2], [3, 5]]


def test_both_builders_give_the_same_sum_over_neighbours():
    graph = nx.grid_2d_graph(2, 3)
    pairwise = polymatrix_from_networkx(graph, actions=["a", "b"], payoffs=TABLE).unwrap()
    local = graphical_from_networkx(
        graph, actions=2, payoffs=lambda _, own, others: sum(TABLE[own][a] for a in others.values())
    ).unwrap()
    assert pairwise.labels.players[:2] == ("(0, 0)", "(0, 1)")
    for s in all_profiles([2] * 6):
        played = dict(zip(graph, s, strict=True))
        for p, node in enumerate(graph):
            expected = sum(TABLE[played[node]][played[other]] for other in graph[node])
            assert pairwise.utility(p, s) == local.utility(p, s) == expected
    assert_equilibrium(local, ce_fp.solve(local).unwrap().distribution)


def test_an_undirected_edge_may_pay_each_end_its_own_table():
    graph = nx.Graph(name="Market")
    graph.add_node("seller", actions=3)
    graph.add_edge("buyer", "seller", payoffs={"buyer": [[1, 2, 3]], "seller": [[4], [5], [6]]})
    game = polymatrix_from_networkx(graph, actions=1).unwrap()
    assert (game.labels.title, game.actions) == ("Market", (3, 1))
    assert (game.utility(0, (2, 0)), game.utility(1, (2, 0))) == (6, 3)


def test_a_directed_edge_pays_its_source_and_parallel_edges_add_up():
    graph = nx.MultiDiGraph([(0, 1), (0, 1, {"payoffs": [[10, 20], [30, 50]]})])
    game = polymatrix_from_networkx(graph, actions=2, payoffs=TABLE).unwrap()
    assert (game.utility(0, (1, 0)), game.utility(1, (1, 0))) == (33, 0)


def test_a_nodes_table_takes_its_successors_in_the_order_of_nodes():
    graph = nx.DiGraph()
    graph.add_nodes_from("zy", payoffs=[0, 0])
    graph.add_node("x", payoffs=[[[0, 1], [2, 3]], [[4, 5], [6, 7]]])
    graph.add_edges_from(["xy", "xz"])
    assert graphical_from_networkx(graph, actions=2).unwrap().utility(2, (1, 0, 1)) == 6


@pytest.mark.parametrize(
    ("edges", "options", "place"),
    [
        ([], {"actions": 2}, "graph"),
        (["ab"], {"payoffs": TABLE}, "graph.nodes['a']"),
        (["ab"], {"actions": 0}, "graph.nodes['a'].actions"),
        (["ab"], {"actions": 2}, "graph.edges['a', 'b']"),
        (["aa"], {"actions": 2, "payoffs": TABLE}, "graph.edges['a', 'a']"),
        (["ab"], {"actions": 3, "payoffs": TABLE}, "graph.edges['a', 'b'].payoffs"),
        ([("a", "b", {"payoffs": {"a": TABLE}})], {"actions": 2}, "graph.edges['b', 'a'].payoffs"),
    ],
)
def test_errors_name_the_node_or_the_edge(edges, options, place):
    error = polymatrix_from_networkx(nx.Graph(edges), **options).failure()
    assert (type(error), error.place) == (InvalidGame, place)


def test_a_payoff_function_is_checked_and_a_hub_is_refused_before_any_call():
    nothing = graphical_from_networkx(nx.path_graph(2), actions=2, payoffs=lambda *_: None)
    assert nothing.failure().place == "graph.nodes[0].payoffs"
    hub = graphical_from_networkx(nx.star_graph(50), actions=2, payoffs=lambda *_: pytest.fail())
    assert hub.failure().limit == "enumeration"
