"""These files must open, with these values, in every later version."""

from fractions import Fraction as F

import pytest

from ce_fp import Labels, read_distribution, read_game
from tests.formats.aids import GAME_SAMPLES, STORED, payoffs

HARBOUR = [(4, 1), (-1, 20), (F(1, 3), -2), (7, 7), (0, F(1, 4)), (F(-1, 2), 3)]
STALLS = [(8, 6), (F(1, 2), 4), (F(-3, 2), F(-3, 2)), (6, 4)]
TYPED_STALLS = [(8, F(-3, 2), 1), (F(1, 2), 6, 4), (8, 8, 6), (F(1, 2), F(1, 2), 4)]
IDLE = (F(1, 3), -2)
PINNED = {
    "harbour.nfg": ("normal-form", HARBOUR),
    "harbour-outcomes.nfg": ("normal-form", [(4, 1), IDLE, IDLE, (4, 1), (0, 0), (4, 1)]),
    "harbour-grid.csv": ("normal-form", HARBOUR),
    "harbour-grid.tsv": ("normal-form", HARBOUR),
    "harbour-table.csv": ("normal-form", HARBOUR),
    "harbour-table.tsv": ("normal-form", HARBOUR),
    "stalls.agg": ("action-graph", STALLS),
    "stalls.bagg": ("bayesian-action-graph", TYPED_STALLS),
    "game-normal-form.json": ("normal-form", HARBOUR),
    "game-polymatrix.json": (
        "polymatrix",
        [(13, 1, 0), (9, 4, 0), (20, 2, 0), (F(45, 2), F(1, 10), 0)],
    ),
    "game-graphical.json": (
        "graphical",
        [(1, 5, -1), (1, 7, -2), (F(2, 3), 6, -1), (F(2, 3), 8, -2)],
    ),
    "game-hypergraphical.json": (
        "hypergraphical",
        [(5, 11, F(1, 2)), (7, 23, 0), (6, 12, F(1, 2)), (8, 24, 0)],
    ),
    "game-symmetric.json": (
        "symmetric",
        [
            *[(3, 3, 3), (2, 2, 6), (2, 6, 2), (1, F(5, 7), F(5, 7))],
            *[(6, 2, 2), (F(5, 7), 1, F(5, 7)), (F(5, 7), F(5, 7), 1), (4, 4, 4)],
        ],
    ),
    "game-anonymous.json": ("anonymous", [(2, 6), (1, F(8, 9)), (4, 5), (3, 7)]),
    "game-congestion.json": ("congestion", [(-1, -2), (-1, 0), (F(-9, 2), F(-7, 2)), (-3, 0)]),
    "game-congestion-by-player.json": ("congestion", [(-2, F(-9, 2)), (0, -3)]),
    "game-action-graph.json": ("action-graph", STALLS),
    "game-bayesian-action-graph.json": ("bayesian-action-graph", TYPED_STALLS),
}


@pytest.mark.parametrize("path", GAME_SAMPLES, ids=lambda path: path.name)
def test_a_stored_game_keeps_its_values(path):
    game = read_game(path).unwrap()
    assert (game.kind, payoffs(game)) == PINNED[path.name]


@pytest.mark.parametrize("name", ["harbour-grid.csv", "harbour-table.tsv", "game-normal-form.json"])
def test_a_stored_game_keeps_its_labels(name):
    actions = (("low", "mid", "high"), ("call", "skip"))
    labels = Labels("Harbour fees", ("Port", "Line"), actions)
    assert read_game(STORED / name).unwrap().labels == labels


@pytest.mark.parametrize("name", ["harbour-distribution.csv", "harbour-distribution.json"])
def test_a_stored_distribution_keeps_its_values(name):
    game = read_game(STORED / "harbour-table.csv").unwrap()
    read = read_distribution(STORED / name, game).unwrap()
    assert dict(read) == {(0, 0): F(1, 3), (1, 1): F(1, 2), (2, 0): F(1, 6)}
