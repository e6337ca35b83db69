from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pytest
from attrs import evolve

import ce_fp
from ce_fp import Concept, Distribution, MaxWelfare, MinWelfare, NotProvenOptimal, check, solve
from tests.mediator.aids import CHICKEN, LIGHTS, OwnGame, mixture

TAGS = {"div", "p", "strong", "span", "table", "thead", "tbody", "tr", "th", "td"}


def page(value):
    """Parsing as XML fails on any stray tag, ampersand or control character."""
    root = ElementTree.fromstring(value._repr_html_())
    assert {element.tag for element in root.iter()} <= TAGS
    return root


def words(value):
    return "".join(page(value).itertext())


def lines(value):
    return [["".join(cell.itertext()) for cell in line] for line in page(value).iter("tr")]


def answers(game, distribution):
    audit = check(game, distribution).unwrap()
    facts = (audit.payoffs, audit.marginals, ())
    return [
        audit,
        ce_fp.Solution(game, Concept.CE, Distribution(distribution.items()), *facts),
        ce_fp.MixtureSolution(game, Concept.CE, mixture((audit.marginals, 1)), Fraction(1), *facts),
    ]


def test_two_players_show_as_a_grid():
    assert lines(CHICKEN) == [
        ["Row ↓ Column →", "swerve", "dare"],
        ["swerve", "6, 6", "2, 7"],
        ["dare", "7, 2", "0, 0"],
    ]


def test_a_small_game_of_three_shows_every_profile():
    shown = lines(ce_fp.normal_form(np.arange(24).reshape(3, 2, 2, 2)).unwrap())
    assert (len(shown), shown[2]) == (9, ["0", "0", "1", "1, 9, 17"])


def test_distributions_and_mixtures_show_without_a_game():
    assert lines(ce_fp.belief(LIGHTS, 0, 0).unwrap())[1:] == [["2/3", "0", "0"], ["1/3", "0", "1"]]
    mixed = mixture(([["1/3", "2/3"], [1, 0]], 1))
    assert lines(mixed) == [["Weight", "Player 0", "Player 1"], ["1", "1: 2/3, 0: 1/3", "0: 1"]]


def test_a_solution_shows_its_profiles_and_payoffs():
    solution = solve(CHICKEN, objective=MaxWelfare()).unwrap()
    assert "Proven optimal: the maximum welfare is 21/2." in words(solution)
    assert lines(solution)[1] == ["1/2", "swerve", "swerve"]
    assert ["Row", "21/4", "swerve: 3/4, dare: 1/4"] in lines(solution)


@pytest.mark.parametrize(
    ("objective", "bound", "text"),
    [
        (MaxWelfare(), Fraction(12), "is at most 12"),
        (MinWelfare(), Fraction(0), "is at least 0"),
        (MaxWelfare(), None, "no bound"),
    ],
)
def test_an_unproven_answer_says_so(objective, bound, text):
    doubt = NotProvenOptimal(objective, Fraction(9), bound, None)
    solution = evolve(solve(CHICKEN).unwrap(), optimality=doubt)
    assert "Not proven optimal" in words(solution) and text in words(solution)
    assert "not proven optimal" in repr(solution)


def test_audits_and_mixtures_claim_no_more_than_is_true():
    audit, _, approximate = answers(CHICKEN, {(1, 1): Fraction(1)})
    assert words(audit).startswith("Not a correlated equilibrium of Chicken")
    assert lines(audit)[1] == ["Row", "dare", "swerve", "-2"]
    assert words(approximate).startswith("An approximate correlated")
    assert words(evolve(approximate, worst_violation=Fraction(0))).startswith("An exact")
    coarse = check(OwnGame(CHICKEN), LIGHTS, concept=Concept.CCE).unwrap()
    assert words(coarse).startswith("An exact coarse correlated")


@pytest.mark.parametrize("players", [2, 3, 6])
def test_labels_stay_text(players):
    label = '<b>&"$x$\x00</td>'
    game = ce_fp.polymatrix([[label, ""]] * players, {}, title=label, players=[label] * players)
    for value in [game.unwrap(), *answers(game.unwrap(), {(0,) * players: Fraction(1)})]:
        assert '<b>&"$x$\ufffd</td>' in words(value)
        assert "$x$" not in value._repr_html_()


def test_large_games_and_long_fractions_stay_short():
    huge = Fraction(10**5000 + 1, 3**9000)
    game = ce_fp.polymatrix([20] * 60, {(0, 1): [[huge] * 20] * 20}, title="t" * 10**5).unwrap()
    profiles = np.random.default_rng(0).integers(20, size=(100, 60)).tolist()
    spread = dict.fromkeys(map(tuple, profiles), Fraction(1, 100))
    for value in [game, ce_fp.normal_form([[huge]]).unwrap(), *answers(game, spread)]:
        assert len(words(value)) < 3000 and len(repr(value)) < 3000
    assert "… and 88 more profiles" in words(answers(game, spread)[1])
