import pytest

from ce_fp import (
    ActionNode,
    FunctionNode,
    GameFormat,
    InvalidGame,
    action_graph,
    format_game,
)
from tests.formats.aids import parsed, payoffs, refusal, sample


@pytest.mark.parametrize(
    ("old", "new", "place", "words"),
    [
        ("2 3 1", "2 x 1", "line 3, column 3", "the number of action nodes"),
        ("0 1\n", "0 3\n", "line 5, column 3", "from 0 to 2"),
        ("2 1 2", "2 1 4", "line 11, column 5", "from 0 to 3"),
        ("2 1 2", "2 1 3", "line 13, column 1", "no cycle"),
        ("10 0", "7 0", "line 13, column 1", "0 to 3, or 10 to 13"),
        ("[0 2 5]", "[0 2]", "line 13, column 10", "3 weights"),
        ("[0 2 5]", "[0 2.5 5]", "line 13, column 9", "a whole number"),
        ("[99]", "[2]", "line 15, column 19", "each configuration once"),
        ("[2] 8", "[3] 8", "line 15, column 1", "reachable configuration [2]"),
        ("[2] 8", "[2 1] 8", "line 15, column 16", "']' after 1"),
        ("1/2", "1/0", "line 15, column 9", "denominator is zero"),
        ("0 6 -1.5", "2 6 -1.5", "line 16, column 1", "from 0 to 1"),
        ("0 4\n", "0\n", "line 18, column 1", "found the end of the file"),
        ("0 4\n", "0 4 5\n", "line 17, column 5", "no more payoffs"),
    ],
)
def test_errors_name_the_place_and_the_cause(old, new, place, words):
    error = refusal(sample("stalls.agg").replace(old, new, 1))
    assert isinstance(error, InvalidGame)
    assert error.place.startswith(place)
    assert words in error.message


def test_type_probabilities_must_sum_to_one():
    error = refusal(sample("stalls.bagg").replace("2/3", "1/3"))
    assert error.place == "line 4, column 1: types[0]"


def test_a_header_that_claims_more_than_follows():
    assert refusal("#AGG 1000000000000 1 0 1 1").found == "the end of the file"


def test_spacing_comments_and_closing_remarks_do_not_matter():
    text = sample("stalls.agg")
    loose = text.replace("[5] 1/2 [2]", "[ 5 ]1/2 # a remark\n[\n2]") + "That is all."
    assert parsed(loose) == parsed(text)


@pytest.mark.parametrize(
    ("code", "values"),
    [
        ("0", [1, 2]),
        ("1", [1, 1]),
        ("2", [1, 2]),
        ("3", [1, 1]),
        ("10 1 [0 7 4]", [9, 13]),
        ("11 0 [0 0 4]", [0, 1]),
        ("12 7 [0 7 4]", [7, 4]),
        ("13 0 [0 7 4]", [7, 4]),
    ],
)
def test_every_type_of_function_node(code, values):
    rows = " ".join(f"[{value}] {value}" for value in range(15))
    game = parsed(f"#AGG 2 3 1  1 2  1  0 2  0  1 3  0  2 1 2  {code}  0 0  1 15 {rows}  0 0\n")
    assert [own for own, _ in payoffs(game)] == values
    for format in (GameFormat.AGG, GameFormat.JSON):
        assert parsed(format_game(game, format).unwrap()) == game


def test_long_weights_and_unowned_nodes_come_back():
    nodes = [ActionNode([2], lambda seen: seen[0]), ActionNode([0], [])]
    weighted = FunctionNode("weighted-sum", [0], 2**60, [10**5000, 0])
    game = action_graph([[0]], nodes, [weighted]).unwrap()
    for format in (GameFormat.AGG, GameFormat.BAGG, GameFormat.JSON):
        assert payoffs(parsed(format_game(game, format).unwrap())) == [(10**5000 + 2**60,)]
    assert format_game(game, GameFormat.AGG).unwrap().endswith("\n1 0\n")


def test_what_an_agg_file_cannot_hold_is_refused():
    assert (
        "one type" in format_game(parsed(sample("stalls.bagg")), GameFormat.AGG).failure().expected
    )
    unordered = action_graph([[1, 0]], [ActionNode([], [5]), ActionNode([], [6])]).unwrap()
    assert "ascending" in format_game(unordered, GameFormat.AGG).failure().expected
    assert payoffs(parsed(format_game(unordered, GameFormat.BAGG).unwrap())) == [(6,), (5,)]
