from hashlib import sha256

import pytest

import ce_fp
from ce_fp import Auto, generators
from tests.brute_force import all_profiles


def make(name, players, actions, **options):
    sizes = (players, actions, actions) if name == "coffee_shop" else (players, actions)
    return getattr(generators, name)(*sizes, **options)


def fingerprint(game):
    profiles = all_profiles(game.actions)
    payoffs = [int(game.utility(p, s)) for s in profiles for p in range(len(game.actions))]
    return sha256(str(payoffs).encode()).hexdigest()[:8]


FINGERPRINTS = {
    "anonymous": "106c5219",
    "coffee_shop": "26d085d0",
    "congestion": "b4e1d4a1",
    "constant_sum": "70fe365b",
    "graphical": "ddf57123",
    "hypergraphical": "81c9e1a6",
    "near_zero_sum": "8b24fdb2",
    "sparse": "8b24fdb2",
    "symmetric": "33f8be55",
    "zero_sum": "edd530aa",
}


@pytest.mark.parametrize("name", generators.__all__)
def test_a_seed_gives_the_same_game_in_every_release(name):
    assert fingerprint(make(name, 4, 2, seed=1).unwrap()) == FINGERPRINTS[name]
    assert fingerprint(make(name, 4, 2, seed=2).unwrap()) != FINGERPRINTS[name]


@pytest.mark.parametrize("name", generators.__all__)
def test_bad_sizes_are_refused(name):
    assert make(name, 0, 2).failure().place == "players"
    assert make(name, 4, 2, seed=-1).failure().place == "seed"
    assert isinstance(make(name, 10**9, 1000).failure(), ce_fp.LimitExceeded)


@pytest.mark.parametrize("name", ["zero_sum", "constant_sum"])
def test_payoffs_sum_to_zero(name):
    game = make(name, 3, 3).unwrap()
    assert {sum(game.utility(p, s) for p in range(3)) for s in all_profiles(game.actions)} == {0}


def test_the_sparse_graph_is_a_ring_with_diameters():
    edges = generators.sparse(10, 2).unwrap().edges
    assert sorted(edge.other for edge in edges if edge.player == 0) == [1, 5, 9]
    assert len(edges) == 30


@pytest.mark.parametrize("name", sorted(set(generators.__all__) - {"constant_sum"}))
def test_twenty_players_solve_without_the_pure_search(name):
    solution = ce_fp.solve(make(name, 20, 3).unwrap(), method=Auto(pure_search=False)).unwrap()
    assert "pure search" not in [stage.name for stage in solution.stages]
    assert ce_fp.verify(solution).unwrap().payoffs == solution.payoffs
