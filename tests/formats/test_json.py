import json
from fractions import Fraction

import pytest

from ce_fp import GameFormat, InvalidGame, format_game, normal_form, polymatrix
from tests.formats.aids import parsed, refusal, sample


def changed(kind, old, new):
    text = sample(f"game-{kind}.json")
    assert old in text
    return text.replace(old, new, 1)


@pytest.mark.parametrize(
    ("kind", "old", "new", "place", "words"),
    [
        ("normal-form", '"version": 1', '"version": 2', "version", "needs a newer ce-fp"),
        ("normal-form", '"version": 1', '"version": true', "version", "found true"),
        ("normal-form", "ce-fp-game", "ce-fp-certificate", "format", "expected 'ce-fp-game'"),
        ("normal-form", "normal-form", "normal", "kind", "'polymatrix'"),
        ("normal-form", '"title"', '"titel"', "", "did you mean 'title'"),
        ("normal-form", '"title"', '"kind"', "line 5, column 2", "'kind' again"),
        ("normal-form", "[4, -1]", "[4, NaN]", "line 8, column 19", "'NaN'"),
        ("normal-form", "[4, -1]", "[-Infinity, 1]", "line 8, column 16", "'-Infinity'"),
        ("normal-form", "[4, -1]", "[4, null]", "payoffs[0][0][1]", "found null"),
        ("normal-form", "[4, -1]", "[4, true]", "payoffs[0][0][1]", "found true"),
        ("normal-form", "[4, -1]", "[4]", "payoffs[0][0]", "a list of 2, found a list of 1"),
        ("normal-form", "[4, -1], ", "", "payoffs[0]", "(3, 2), found shape (2, 2)"),
        ("normal-form", '"1/3"', '"1/0"', "payoffs[0][1][0]", "denominator is zero"),
        ("normal-form", "[4, -1]", "[4 -1]", "line 8, column 18", "expected ','"),
        ("normal-form", "Port", "\\ud800", "line 6, column 14", "surrogate"),
        ("normal-form", "3]]]\n}", "3]]]", "line 9, column 1", "the end of the file"),
        ("polymatrix", '"other": 2', '"other": 3', "edges[1].other", "from 0 to 2"),
        ("polymatrix", '"other": 2, ', "", "edges[1]", "a field 'other'"),
        ("graphical", "neighbours", "neighbors", "tables[0]", "did you mean 'neighbours'"),
        ("hypergraphical", "[2, 1]", "[1, 1]", "games[1].players", "distinct"),
        ("symmetric", "[2, 2, 2]", "[2, 2]", "payoffs", "shape"),
        ("congestion", '"actions": [2, 2]', '"actions": [2, 3]', "uses[1]", "3"),
        ("congestion", '"costs"', '"player_costs": [], "costs"', "costs", "costs"),
        ("action-graph", "weighted-sum", "mean", "function_nodes[0].type", "'mean'"),
        ("action-graph", '"1/2"', '"x"', "action_nodes[0].payoffs[1][1]", "'x'"),
        ("bayesian-action-graph", '"2/3"', '"1/3"', "types[0]", "sum"),
    ],
)
def test_errors_name_the_place_and_the_cause(kind, old, new, place, words):
    error = refusal(changed(kind, old, new))
    assert isinstance(error, InvalidGame)
    assert error.place == place
    assert words in error.message


def test_numbers_are_read_from_their_digits():
    game = parsed(changed("normal-form", "[4, -1]", f"[0.30000000000000004, 1{'0' * 5000}]"))
    assert game.utility(0, (0, 0)) == Fraction(30000000000000004, 10**17)
    assert game.utility(0, (0, 1)) == 10**5000


def test_mending_signs_leaves_strings_alone():
    text = changed("normal-form", "[4, -1]", "[+4, \N{MINUS SIGN}1]").replace("low", "a +1 −2")
    assert parsed(text).labels.actions[0][0] == "a +1 −2"


def test_what_is_written_survives_a_reader_that_uses_floats():
    game = normal_form([[2**53 + 1, 2**53]]).unwrap()
    text = format_game(game, GameFormat.JSON).unwrap()
    assert parsed(json.dumps(json.loads(text, parse_int=float))) == game


def edges_text(edges):
    listed = [dict(zip(("player", "other", "payoffs"), edge, strict=True)) for edge in edges]
    header = {"format": "ce-fp-game", "version": 1, "kind": "polymatrix", "actions": [2, 1, 2]}
    return json.dumps({**header, "edges": listed})


EDGES = [(0, 2, [[1, 2], [3, 4]]), (1, 0, [[5, 6]]), (2, 0, [[7, 8], [9, 0]]), (0, 1, [[1], [2]])]


@pytest.mark.parametrize(
    "extra",
    [
        (0, 1, [[3], [4]]),
        (0, 1, [[2**62], [4]]),
        (0, 1, [[2**64], [4]]),
        (0, 1, [[3, 4]]),
        (0, 1, [[3], [True]]),
        (0, 0, [[1, 2], [3, 4]]),
        (-1, 0, [[1, 2], [3, 4]]),
        (True, 0, [[1, 2]]),
    ],
)
def test_edges_read_together_are_what_the_constructor_makes(extra):
    built = polymatrix([2, 1, 2], [*EDGES, extra]).value_or(None)
    if built is None:
        assert refusal(edges_text([*EDGES, extra])).place.startswith("edges[4]")
    else:
        assert parsed(edges_text([*EDGES, extra])) == built
