"""Against the real pygambit, wherever it is installed."""

from fractions import Fraction

import pytest
from hypothesis import given

import ce_fp
from ce_fp import Limits, interop, strategies
from tests.mediator.aids import CHICKEN
from tests.public_games import public_games

pygambit = pytest.importorskip(
    "pygambit", reason="pygambit compiles for a long time, so no extra installs it"
)


def through_gambit(game):
    return interop.to_pygambit(game).bind(interop.from_pygambit).unwrap()


@given(strategies.normal_form_games())
def test_payoffs_survive_exactly(game):
    assert through_gambit(game).payoffs == game.payoffs


def test_gambits_equilibria_are_exact_correlated_equilibria():
    assert through_gambit(CHICKEN) == CHICKEN
    theirs = interop.to_pygambit(CHICKEN).unwrap()
    equilibria = pygambit.nash.enummixed_solve(theirs, rational=True).equilibria
    assert len(equilibria) == 3
    for mixed in equilibria:
        x = ce_fp.ProductDistribution([mixed[s] for s in p.strategies] for p in theirs.players)
        audit = ce_fp.check(CHICKEN, ce_fp.Mixture(((x, Fraction(1)),))).unwrap()
        assert audit.is_equilibrium
        assert list(audit.payoffs) == [mixed.payoff(player) for player in theirs.players]


def test_labels_change_only_where_gambit_refuses_them():
    names = ["2", "1", "a", "a", "a_4", "", " Zoë\n"]
    labels = through_gambit(
        ce_fp.normal_form([range(7)], actions=[names], title="é").unwrap()
    ).labels
    assert labels.actions == (("2", "1", "a", "a_4_4", "a_4", "_6", r"Zo\xeb"),)
    assert labels.title == r"\xe9"


def test_a_tree_gives_its_strategic_form():
    tree = pygambit.Game.new_tree(players=["A", "B"])
    tree.append_move(tree.root, "A", ["in", "out"])
    tree.set_outcome(tree.root.children["out"], tree.add_outcome("end", ["1/3", 2]))
    game = interop.from_pygambit(tree).unwrap()
    assert (game.actions, game.utility(0, (1, 0))) == ((2, 1), Fraction(1, 3))


def test_limits_are_typed_errors():
    table = pygambit.Game.new_table([3, 3])
    assert interop.from_pygambit(table, limits=Limits(enumeration=8)).failure().allowed == 8
    long = ce_fp.normal_form([[Fraction(1, 10**5000)]]).unwrap()
    assert "pygambit can hold" in interop.to_pygambit(long).failure().message


@pytest.mark.parametrize("path", public_games(".nfg"))
def test_gambit_reads_the_public_games_as_we_do(path):
    theirs = interop.from_pygambit(pygambit.read_nfg(str(path))).unwrap()
    assert theirs.payoffs == ce_fp.read_game(path).unwrap().payoffs
