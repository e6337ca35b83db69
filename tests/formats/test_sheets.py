import csv
import io
from fractions import Fraction as F

import pytest

from ce_fp import GameFormat, InvalidGame, format_game, normal_form
from tests.formats.aids import parsed, payoffs, refusal

WANTED = [(F(3, 2), 2), (0, -5), (F(5, 2), F(1, 4)), (1, 1)]
ROWS = "U,L,1.5,2\nU,R,0,-5\nD,L,2.5,0.25\nD,R,1,1\n"
TABLE = "A,B,A payoff,B payoff\n" + ROWS
GRID = ',L,R\nU,"1.5, 2","0, -5"\nD,"2.5, 0.25","1, 1"\n'
EUROPEAN = TABLE.replace(",", ";").replace(".", ",")


def reordered(text, order):
    rows = (line.split(",") for line in text.splitlines())
    return "\n".join(",".join(row[k] for k in order) for row in rows)


@pytest.mark.parametrize(
    "text",
    [
        TABLE,
        ROWS,
        EUROPEAN,
        EUROPEAN.replace(";", "\t"),
        "sep=;\n" + EUROPEAN,
        "A title; and more\n\n" + TABLE.replace(",", " , ").replace("\n", "\n,,,\n"),
        "One, two, three, four\n" + TABLE,
        "," + TABLE.replace("\n", ",,\n,"),
        "\n".join(f"{k - 1 if k else ''},{line}" for k, line in enumerate(TABLE.splitlines())),
        "0,1,2,3\n" + ROWS,
        TABLE.replace("\n", ",a note\n"),
        TABLE.replace("\n", ",a note\n", 2),
        TABLE.replace("U,L", "\xe9,L").replace("U,R", "e\u0301,R"),
        reordered(TABLE, [0, 1, 3, 2]),
        reordered(TABLE, [0, 2, 1, 3]),
        reordered(TABLE, [3, 2, 0, 1]),
        reordered("action_1,action_2,u1,u2\n" + ROWS, [0, 1, 3, 2]),
        TABLE.replace("0.25", "25%"),
        GRID,
        "Rock, paper, scissors\n" + GRID,
        GRID.replace(", ", ","),
        GRID.replace(", ", ";").replace('"', ""),
        ",L,R\nU,(1.5,2),(0,-5)\nD,(2.5,0.25),(1,1)",
        ";L;R\nU;1,5 2;0 -5\nD;2,5 0,25;1 1",
        ';L;R\nU;"(1,5; 2)";(0; -5)\nD;2,5, 0,25;1 | 1',
        "A\\B\tL\tR\nU\t1.5,2\t0,-5\nD\t2.5,.25\t1,1",
        "1.5 2,0 -5\n2.5 .25,1 1",
        "L,R\n1.5 2,0 -5\n2.5 .25,1 1",
        "U,1.5 2,0 -5\nD,2.5 .25,1 1",
    ],
)
def test_sheets_as_people_lay_them_out(text):
    game = parsed(text)
    assert (game.actions, payoffs(game)) == ((2, 2), WANTED)


def test_a_delimiter_inside_quotes_has_no_vote():
    assert payoffs(parsed('"a; \\ b","c"\n"d;","(1, 2)"\n')) == [(1, 2)]


def test_rows_may_come_in_any_order():
    game = parsed("A,B,u,v\nU,L,1,2\nD,R,7,8\nD,L,5,6\nU,R,3,4")
    assert payoffs(game) == [(1, 2), (3, 4), (5, 6), (7, 8)]


@pytest.mark.parametrize(
    ("text", "wanted"),
    [
        ("A;u\nx;1,234\ny;2", [F(1234, 1000), 2]),
        ("A,u\nx,1.234\ny,2", [F(1234, 1000), 2]),
        ("A;u\nx;1.234\ny;2.5", [F(1234, 1000), F(5, 2)]),
        ("A;u\nx;1.234\ny;2,5\nz;7", [1234, F(5, 2), 7]),
        ('A,payoff\nx,"1,234"\ny,"-1,234.5"', [1234, F(-2469, 2)]),
        ("A;u\nx;1\xa0234,5\ny;1'000", [F(2469, 2), 1000]),
    ],
)
def test_the_other_numbers_settle_the_decimal_mark(text, wanted):
    assert [own for (own,) in payoffs(parsed(text))] == wanted


def test_a_comma_is_a_separator_in_a_grid_and_a_decimal_mark_in_a_table():
    assert payoffs(parsed("x;L;M;R\nU;1,2;3,4;5,6")) == [(1, 2), (3, 4), (5, 6)]
    assert payoffs(parsed("A;B;u;v\nU;L;1,5;2,5")) == [(F(3, 2), F(5, 2))]


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        (TABLE.replace("D,L,2.5,0.25\n", ""), "", "('D', 'L') missing"),
        (TABLE.replace("D,R", "d,R"), "", "'D' occurs only at line 4, cell 1"),
        (TABLE + "U,R,9,9", "line 6", "('U', 'R') repeated from line 3"),
        (TABLE.replace("-5", "n/a"), "line 3, cell 4", "a number, found 'n/a'"),
        (TABLE.replace(",0,", ",,"), "line 3, cell 3", "an empty cell"),
        (TABLE.replace("U,R", ",R"), "line 3, cell 1", "an action"),
        (TABLE.replace("1.5", "1,5"), "line 2", "put quotes round"),
        (TABLE + "Total", "line 6", "4 cells"),
        (ROWS.replace("1.5", "?"), "line 1, cell 3", "'?'"),
        (EUROPEAN.replace("0,25", "0.25"), "line 4, cell 4", "a decimal comma"),
        ("A;u\nx;1.234\ny;2", "line 2, cell 2", "ambiguous; write 1234 or 1,234"),
        ('A,u\nx,"1,234"\ny,2', "line 2, cell 2", "ambiguous; write 1234 or 1.234"),
        ("A;u\nx;1,5\ny;2,5", "line 2, cell 2", "ambiguous"),
        (",L,R\nU,1,2\nD,3,4", "line 1", "two payoffs a cell"),
        (GRID.replace('"1, 1"', "1"), "line 3, cell 3", "two payoffs"),
        (GRID.replace('"1, 1"', '"1,5,2"'), "line 3, cell 3", "ambiguous"),
        (";L;R\nU;1,5 2;0 -5\nD;2,5;1 1", "line 3, cell 2", "ambiguous"),
        ("A,B,u,v\n", "line 1", "a row for each profile"),
    ],
)
def test_errors_name_the_place_and_the_cause(text, place, words):
    error = refusal(text)
    assert isinstance(error, InvalidGame)
    assert error.place == place
    assert words in error.message


@pytest.mark.parametrize("format", [GameFormat.CSV, GameFormat.GRID_CSV])
def test_no_label_becomes_a_formula_and_each_comes_back(format):
    names = ["=1+1", "+A1", "-A1", "@SUM(1)", "'=1", "'quoted", 'a,"b";c']
    table = [[0, 1] for _ in names]
    labels = {"actions": [names, ["=x", "y"]], "players": ["=p", "@q"], "title": "=t"}
    game = normal_form([table, table], **labels).unwrap()
    text = format_game(game, format).unwrap()
    cells = [cell for row in csv.reader(io.StringIO(text)) for cell in row]
    assert "'=1+1" in cells
    assert not [cell for cell in cells if cell.startswith(tuple("=+-@"))]
    assert parsed(text) == game
