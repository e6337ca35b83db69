from types import SimpleNamespace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ce_fp import (
    BrokenGame,
    Concept,
    DualVector,
    InvalidGame,
    InvalidInput,
    LimitExceeded,
    check_laws,
    strategies,
)
from ce_fp._games.kernels.black_box import BlackBoxKernel
from ce_fp._oracles.laws import require_oracle_laws
from ce_fp._values.errors import Abort
from ce_fp._values.rows import Rows
from tests.own_games.classes import BREACHES, Lamp, SquaresTheMean


def test_a_lawful_class_passes():
    game = Lamp()
    assert check_laws(game).unwrap() is game
    strategies.assert_laws(game, max_examples=20)
    strategies.assert_laws(st.builds(Lamp, st.integers(1, 4)), max_examples=20)


@settings(max_examples=20)
@given(strategies.games(max_players=3, max_actions=2))
def test_built_in_games_pass(game):
    assert check_laws(game, trials=2).unwrap() is game


@pytest.mark.parametrize("broken", BREACHES)
def test_the_seeded_check_names_the_broken_law(broken):
    for seed in range(5):
        error = check_laws(broken(), seed=seed).failure()
        assert isinstance(error, BrokenGame)
        assert BREACHES[broken] + ":" in error.message


@pytest.mark.parametrize("broken", BREACHES)
def test_the_property_names_the_broken_law(broken):
    with pytest.raises(AssertionError, match=BREACHES[broken]):
        strategies.assert_laws(broken(2))


def test_the_property_shrinks_the_game_and_the_point():
    with pytest.raises(AssertionError, match=r"at \[\[1/2, 1/2\]\], player 0 gets -1/2, but -3/4"):
        strategies.assert_laws(st.builds(SquaresTheMean, st.integers(1, 6)))


def oracle_breach(expected_utility, y, concept=Concept.CE):
    game = SimpleNamespace(actions=(2, 2, 2), expected_utility=expected_utility)
    with pytest.raises(Abort) as caught:
        require_oracle_laws(BlackBoxKernel.of(game), Rows(game.actions, concept), DualVector(y))
    return caught.value.error.message


def test_the_oracle_laws_name_the_step_that_fails():
    first = oracle_breach(lambda p, x: x[p][0] ** 2, [1] * 6, Concept.CCE)
    assert first.startswith("the stationary product's expectation is not zero")
    # Only player 1's strategy bends this utility, so the first step is sound.
    later = oracle_breach(lambda p, x: (p == 0) * x[0][0] * x[1][0] ** 2 + x[p][0], [1] * 6)
    assert later.startswith("Algorithm 1's invariant fails")
    assert "actions of player 1" in later


def test_an_error_in_the_users_code_is_not_hidden():
    game = SimpleNamespace(actions=[2], expected_utility=lambda player, x: 1 // 0)
    for run in check_laws, strategies.assert_laws:
        with pytest.raises(ZeroDivisionError):
            run(game)


@pytest.mark.parametrize("actions", [[], [0], [2.0], ["2"], 3, None, lambda: [2]])
def test_bad_action_counts_are_refused(actions):
    game = SimpleNamespace(actions=actions, expected_utility=lambda player, x: 0)
    assert check_laws(game).failure().place == "actions"
    with pytest.raises(AssertionError, match="a positive count for each player"):
        strategies.assert_laws(game)


def test_bad_arguments_are_refused():
    assert isinstance(check_laws(object()).failure(), InvalidGame)
    assert isinstance(check_laws(Lamp(), trials=0).failure(), InvalidInput)
    assert isinstance(check_laws(Lamp(), seed=None).failure(), InvalidInput)
    huge = SimpleNamespace(actions=[10**9], expected_utility=lambda player, x: 0)
    assert isinstance(check_laws(huge).failure(), LimitExceeded)
