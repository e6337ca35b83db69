from fractions import Fraction

import pytest
from hypothesis import given, settings

import ce_fp
from ce_fp import (
    Budget,
    BudgetExhausted,
    InvalidInput,
    LimitExceeded,
    Weighted,
    feasible_region,
    generators,
    payoff_region,
    solve,
    strategies,
)
from tests.brute_force import all_profiles
from tests.objectives.aids import CHICKEN, Own, concepts, tree


def _directions(corners):
    """The outward normals of the edges, and the axes, which close off a point or a segment."""
    edges = zip(corners, (*corners[1:], corners[0]), strict=True)
    normals = [(b[1] - a[1], a[0] - b[0]) for a, b in edges if a != b]
    return [*normals, (1, 0), (0, 1), (-1, 0), (0, -1)]


def _assert_strictly_convex(corners):
    assert corners[0] == min(corners)
    assert len(set(corners)) == len(corners)
    for k in range(len(corners) if len(corners) > 2 else 0):
        a, b, c = corners[k - 2], corners[k - 1], corners[k]
        assert (b[0] - a[0]) * (c[1] - b[1]) > (b[1] - a[1]) * (c[0] - b[0])


def _assert_supported_by_optima(game, concept):
    last = len(game.actions) - 1
    corners = payoff_region(game, last, 0, concept=concept).unwrap().vertices
    _assert_strictly_convex(corners)
    for a, b in _directions(corners):
        best = solve(game, concept=concept, objective=Weighted([b, *[0] * (last - 1), a])).unwrap()
        assert best.optimality.value == max(a * x + b * y for x, y in corners)


@settings(max_examples=20)
@given(strategies.games().filter(lambda game: len(game.actions) > 1), concepts)
def test_every_edge_is_a_proven_optimum(game, concept):
    _assert_supported_by_optima(game, concept)


@given(strategies.games().filter(lambda game: len(game.actions) > 1))
def test_the_feasible_region_is_the_hull_of_the_pure_payoffs(game):
    points = {(game.utility(0, s), game.utility(1, s)) for s in all_profiles(game.actions)}
    corners = feasible_region(game).unwrap().vertices
    _assert_strictly_convex(corners)
    assert set(corners) <= points
    for a, b in _directions(corners):
        assert max(a * x + b * y for x, y in corners) == max(a * x + b * y for x, y in points)


def test_a_polygon_a_segment_and_a_point():
    low, high = Fraction(18, 5), Fraction(21, 4)
    for game in CHICKEN, Own(CHICKEN):
        assert payoff_region(game).unwrap().vertices == ((2, 7), (low, low), (7, 2), (high, high))
    meeting = ce_fp.normal_form([[[1, 0], [0, 1]]] * 2).unwrap()
    assert payoff_region(meeting).unwrap().vertices == ((Fraction(1, 2),) * 2, (1, 1))
    dilemma = ce_fp.normal_form([[[3, 0], [5, 1]], [[3, 5], [0, 1]]]).unwrap()
    assert payoff_region(dilemma).unwrap().vertices == ((1, 1),)


def test_compact_games_have_the_regions_of_their_expansions():
    for game in generators.symmetric(5, 2, seed=3).unwrap(), tree(9, 2):
        expanded = ce_fp.to_normal_form(game).unwrap()
        assert payoff_region(game, 1, 3).unwrap() == payoff_region(expanded, 1, 3).unwrap()


@pytest.mark.parametrize("region", [payoff_region, feasible_region])
def test_refusals(region):
    for players in (0, 0), (0, 2), (-1, 1), (0.0, 1), (True, 0):
        assert isinstance(region(CHICKEN, *players).failure(), InvalidInput)
    assert isinstance(region(generators.near_zero_sum(30, 3).unwrap()).failure(), LimitExceeded)
    assert isinstance(region(CHICKEN, budget=Budget(seconds=0)).failure(), BudgetExhausted)
