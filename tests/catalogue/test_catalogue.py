"""Each game has the properties that it is known for."""

from fractions import Fraction
from itertools import product

import pytest

from ce_fp import (
    Concept,
    InvalidInput,
    LimitExceeded,
    MaxWelfare,
    MinWelfare,
    ProductDistribution,
    catalogue,
    solve,
)
from tests.brute_force import all_profiles, assert_equilibrium, column, slacks


def pure_equilibria(result):
    game = result.unwrap()
    profiles = all_profiles(game.actions)
    return {s for s in profiles if min(column(game.actions, game.utility, s), default=0) >= 0}


@pytest.mark.parametrize("name", catalogue.names())
def test_every_game_is_labelled_and_solves(name):
    game = catalogue.by_name(name).unwrap()
    assert game == getattr(catalogue, name.replace("-", "_"))().unwrap()
    assert game.labels.title
    assert tuple(len(set(names)) for names in game.labels.actions) == game.actions
    assert_equilibrium(game, solve(game).unwrap().distribution)


def test_every_game_has_a_name():
    functions = set(catalogue.__all__) - {"names", "by_name"}
    assert list(catalogue.names()) == sorted(name.replace("_", "-") for name in functions)


@pytest.mark.parametrize(
    ("result", "expected"),
    [
        (catalogue.chicken(), {(0, 1), (1, 0)}),
        (catalogue.prisoners_dilemma(), {(1, 1)}),
        (catalogue.battle_of_the_sexes(), {(0, 0), (1, 1)}),
        (catalogue.stag_hunt(), {(0, 0), (1, 1)}),
        (catalogue.matching_pennies(), set()),
        (catalogue.rock_paper_scissors(), set()),
        (catalogue.shapley(), set()),
        (catalogue.jordan(), set()),
        (catalogue.three_player_sum(), {(0, 1, 1), (1, 0, 1), (1, 1, 0)}),
        (catalogue.volunteers_dilemma(3), {(0, 1, 1), (1, 0, 1), (1, 1, 0)}),
        (catalogue.el_farol(5), {s for s in product((0, 1), repeat=5) if s.count(0) == 3}),
        (catalogue.el_farol(2, capacity=0), {(1, 1)}),
        (catalogue.braess(3), {(2, 2, 2)}),
    ],
)
def test_pure_equilibria(result, expected):
    assert pure_equilibria(result) == expected


def test_what_a_mediator_adds():
    def best(result):
        return solve(result.unwrap(), objective=MaxWelfare()).unwrap()

    assert best(catalogue.chicken()).payoffs == (Fraction(21, 4),) * 2
    assert best(catalogue.prisoners_dilemma()).payoffs == (1, 1)
    assert best(catalogue.shapley()).welfare == 1


def test_rock_paper_scissors_separates_the_concepts():
    game = catalogue.rock_paper_scissors().unwrap()
    assert game.utility(0, (1, 0)) == game.utility(1, (2, 0)) == 1
    draws = {(hand, hand): Fraction(1, 3) for hand in range(3)}
    assert_equilibrium(game, draws, coarse=True)
    assert min(slacks(game.actions, game.utility, draws)) < 0


def test_the_sum_game_is_indifferent_only_at_one_over_root_three():
    game = catalogue.three_player_sum().unwrap()
    for p in Fraction(0), Fraction(1, 3), Fraction(4, 7), Fraction(1):
        x = ProductDistribution([[1 - p, p]] * 3)
        gain = game.expected_utility(0, x.fix(0, 1)) - game.expected_utility(0, x.fix(0, 0))
        assert gain == 1 - 3 * p**2


def test_the_shortcut_makes_every_driver_slower():
    def welfare(shortcut, objective):
        game = catalogue.braess(shortcut=shortcut).unwrap()
        return solve(game, objective=objective, concept=Concept.CE).unwrap().payoffs

    assert welfare(True, MinWelfare()) == welfare(True, MaxWelfare()) == (-8,) * 4
    assert welfare(False, MaxWelfare()) == (-7,) * 4


def test_names_are_forgiving_and_a_wrong_one_lists_the_rest():
    assert catalogue.by_name(" Stag_Hunt") == catalogue.stag_hunt()
    for name in "hawk", None:
        error = catalogue.by_name(name).failure()
        assert isinstance(error, InvalidInput)
        assert "chicken, el-farol" in error.message


@pytest.mark.parametrize(
    "game", [catalogue.el_farol, catalogue.volunteers_dilemma, catalogue.braess]
)
def test_sizes_are_checked(game):
    assert len(game(1).unwrap().actions) == 1
    assert [game(size).failure().place for size in (0, 2.5, True, "3")] == ["players"] * 4
    assert isinstance(game(10**12).failure(), LimitExceeded)
