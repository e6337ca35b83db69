import subprocess
import sys
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ce_fp
from ce_fp import InvalidGame, InvalidInput, LimitExceeded, generators, interop, strategies
from tests.brute_force import all_profiles
from tests.mediator.aids import CHICKEN, OwnGame


@given(strategies.polymatrix_games(max_players=3), st.booleans())
def test_arrays_hold_every_payoff_exactly(game, own):
    arrays = interop.to_arrays(OwnGame(game) if own else game).unwrap()
    back = interop.from_arrays(*arrays).unwrap()
    for p, array in enumerate(arrays):
        for s in all_profiles(game.actions):
            assert array[s] == back.utility(p, s) == game.utility(p, s)


@given(st.lists(st.fractions() | st.integers(), min_size=1, max_size=4))
def test_a_tensor_holds_the_nearest_floats(payoffs):
    tensor = ce_fp.normal_form([payoffs]).bind(interop.to_tensor).unwrap()
    assert tensor.tolist() == [list(map(float, payoffs))]


@pytest.mark.parametrize("dtype", [np.float16, np.float32, np.float64])
def test_floats_of_any_width_are_read_by_their_digits(dtype):
    game = interop.from_tensor(np.full((2, 1, 3), 0.1, dtype=dtype)).unwrap()
    assert (game.actions, game.utility(1, (0, 2))) == ((1, 3), Fraction(1, 10))


def test_a_game_shares_no_memory_with_the_caller():
    array = np.eye(2, dtype=int)
    game = interop.from_arrays(array, array).unwrap()
    array[0, 0] = interop.to_arrays(game).unwrap()[0][0, 0] = 7
    assert game.utility(0, (0, 0)) == 1


@pytest.mark.parametrize("convert", [interop.to_tensor, interop.to_nashpy, interop.to_openspiel])
@pytest.mark.parametrize("payoff", ["1e+400", "-1.8e+308", "1e-400"])
def test_payoffs_past_the_range_of_floats_are_refused(convert, payoff):
    error = ce_fp.normal_form([[[0, 0]], [[0, payoff]]]).bind(convert).failure()
    assert error == InvalidInput("payoffs[1][0][1]", "a payoff in the range of floats", payoff)


def test_a_compact_game_too_large_to_expand_is_refused():
    game = generators.sparse(60, 3).unwrap()
    for convert in (interop.to_arrays, interop.to_tensor):
        assert isinstance(convert(game).failure(), LimitExceeded)


@pytest.mark.parametrize(
    "result",
    [
        interop.from_tensor(np.zeros((3, 2, 2))),
        interop.from_tensor(np.full((2, 2, 2), np.nan)),
        interop.from_arrays(np.eye(2), np.eye(3)),
        interop.from_arrays(),
        interop.from_nashpy(np.eye(2)),
        interop.from_openspiel("matrix_rps"),
        interop.from_pygambit(CHICKEN),
        interop.polymatrix_from_networkx({0: [1]}),
    ],
)
def test_what_is_no_game_is_refused(result):
    assert isinstance(result.failure(), InvalidGame)


@pytest.mark.parametrize(
    ("convert", "module", "requirement"),
    [
        (interop.to_nashpy, "nashpy", "nashpy"),
        (interop.to_openspiel, "pyspiel", "open_spiel"),
        (interop.to_pygambit, "pygambit", "pygambit"),
    ],
)
def test_a_missing_package_is_named(monkeypatch, convert, module, requirement):
    monkeypatch.setitem(sys.modules, module, None)
    assert f"pip install '{requirement}'" in convert(CHICKEN).failure().message


def test_importing_loads_no_optional_package():
    script = "import sys, ce_fp.interop, ce_fp.plots; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    optional = {"matplotlib", "networkx", "nashpy", "pyspiel", "pygambit", "dask", "distributed"}
    assert "ce_fp.plots" in loaded and optional.isdisjoint(loaded)
