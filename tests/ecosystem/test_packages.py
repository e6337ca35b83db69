"""Against the real Nashpy and OpenSpiel."""

import numpy as np
import pytest

import ce_fp
from ce_fp import check, generators, interop
from tests.brute_force import all_profiles
from tests.mediator.aids import CHICKEN

nashpy = pytest.importorskip("nashpy")
pyspiel = pytest.importorskip("pyspiel")


def test_nashpys_equilibria_are_correlated_equilibria():
    theirs = interop.to_nashpy(CHICKEN).unwrap()
    assert isinstance(theirs, nashpy.Game)
    assert interop.from_nashpy(theirs).unwrap().payoffs == CHICKEN.payoffs
    found = [dict(np.ndenumerate(np.outer(x, y))) for x, y in theirs.support_enumeration()]
    assert len(found) == 3
    assert all(check(CHICKEN, x, normalise=True).unwrap().epsilon < 1e-12 for x in found)


def test_a_nashpy_game_of_one_matrix_is_zero_sum():
    game = interop.from_nashpy(nashpy.Game([[1, 2, 3], [4, 5, 6]])).unwrap()
    assert (game.actions, game.utility(0, (1, 2)), game.utility(1, (1, 2))) == ((2, 3), 6, -6)


def test_nashpy_takes_two_players_only():
    assert (
        "found 60 players" in interop.to_nashpy(generators.sparse(60, 3).unwrap()).failure().message
    )


def test_a_matrix_game_keeps_its_names():
    game = interop.from_openspiel(pyspiel.load_matrix_game("matrix_rps")).unwrap()
    assert game.labels.title == "Rock, Paper, Scissors"
    assert game.labels.actions == (("Rock", "Paper", "Scissors"),) * 2
    assert (game.utility(0, (1, 0)), game.utility(1, (1, 0))) == (1, -1)
    oblong = pyspiel.create_matrix_game([[1, 2, 3]], [[4, 5, 6]])
    assert interop.from_openspiel(oblong).unwrap().utility(1, (0, 2)) == 6


@pytest.mark.parametrize("actions", [(3,), (2, 3), (2, 1, 4)])
def test_openspiel_plays_the_same_game(actions):
    from open_spiel.python.egt.utils import game_payoffs_array

    tensor = np.random.default_rng(0).integers(-99, 99, size=(len(actions), *actions)) / 10
    game = interop.from_tensor(tensor, title="Zoë \udc80").unwrap()
    theirs = interop.to_openspiel(game).unwrap()
    assert np.array_equal(game_payoffs_array(theirs), tensor)
    assert np.array_equal(interop.to_tensor(game).unwrap(), tensor)
    assert interop.from_openspiel(theirs).unwrap().payoffs == game.payoffs
    for profile in all_profiles(actions):
        state = theirs.new_initial_state()
        state.apply_actions(list(profile))
        assert state.returns() == [float(game.utility(p, profile)) for p in range(len(actions))]


def test_an_extensive_game_is_refused_with_the_remedy():
    kuhn = pyspiel.load_game("kuhn_poker")
    assert "extensive_to_tensor_game" in interop.from_openspiel(kuhn).failure().message
    game = interop.from_openspiel(pyspiel.extensive_to_tensor_game(kuhn)).unwrap()
    assert float(ce_fp.solve(game, concept=ce_fp.Concept.CCE).unwrap().payoffs[0]) == pytest.approx(
        -1 / 18
    )
