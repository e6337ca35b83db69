"""What is measured: the games, and who solves each."""

from functools import partial
from pathlib import Path
from typing import Final

import numpy as np
from attrs import frozen

import ce_fp
from benchmarks.measure import Maker, Ours, Solver
from ce_fp import generators

OURS: Final = Ours()
LP, SPIEL, REGRET, PLAIN = "expanded_lp", "open_spiel", "regret_matching", "column_generation"


def _tree(players: int, actions: int, seed: int) -> ce_fp.CompactGame:
    """Near-zero-sum on a random tree."""
    dense, random = (
        generators.near_zero_sum(players, actions, seed=seed),
        np.random.default_rng(seed),
    )
    links = {frozenset((p, int(random.integers(p)))) for p in range(1, players)}
    edges = {
        (edge.player, edge.other): edge.payoffs
        for edge in dense.unwrap().edges
        if frozenset((edge.player, edge.other)) in links
    }
    return ce_fp.polymatrix([actions] * players, edges).unwrap()


def _generated(family: str, players: int, actions: int, seed: int) -> ce_fp.CompactGame:
    if family == "tree":
        return _tree(players, actions, seed)
    sizes = (players, actions, actions) if family == "coffee-shop" else (players, actions)
    game: ce_fp.CompactGame = getattr(generators, family.replace("-", "_"))(
        *sizes, seed=seed
    ).unwrap()
    return game


def _read(path: Path) -> ce_fp.CompactGame:
    return ce_fp.read_game(path).unwrap()


@frozen
class Case:
    """`cap` is the seconds that each of `rivals` gets; ce-fp gets `OUR_CAP`."""

    family: str
    players: int
    actions: int
    rivals: tuple[Solver, ...] = ()
    ours: Ours = OURS
    cap: float = 15
    most_seeds: int = 5

    @property
    def name(self) -> str:
        if self.family == "coffee-shop":
            return f"coffee shop, {self.players} on {self.actions}×{self.actions}"
        return f"{self.family} {self.players}×{self.actions}"

    def game(self, seed: int) -> Maker:
        return partial(_generated, self.family, self.players, self.actions, seed)


def file_game(path: Path) -> Maker:
    return partial(_read, path)


OUR_CAP: Final = 120
_NEAR = "near-zero-sum"
_MIXED = Ours(ce_fp.Auto(pure_search=False))
_ELLIPSOID = Ours(ce_fp.Ellipsoid())
_BEST = Ours(objective=ce_fp.MaxWelfare())
HEURISTIC: Final = Ours(objective=ce_fp.MaxWelfare(), limits=ce_fp.Limits(enumeration=1))
_REPRESENTATIONS = (
    ("graphical", 100, 3),
    ("hypergraphical", 30, 3),
    ("symmetric", 100, 3),
    ("anonymous", 30, 3),
    ("congestion", 100, 5),
    ("coffee-shop", 20, 4),
)

SUITES: Final[dict[str, tuple[Case, ...]]] = {
    "targets": (
        Case(_NEAR, 11, 3, (LP,), cap=60),
        Case("constant-sum", 2, 60, (LP,)),
        Case("constant-sum", 6, 5, (LP,), cap=60),
        Case(_NEAR, 50, 5, (REGRET,), cap=60),
        Case(_NEAR, 100, 10),
        Case(_NEAR, 500, 2),
        Case(_NEAR, 200, 10),
        Case("zero-sum", 50, 3, (PLAIN,)),
        Case("sparse", 200, 3, (PLAIN,), cap=25),
        Case("graphical", 300, 3, (PLAIN,)),
    ),
    "representations": tuple(Case(*size) for size in _REPRESENTATIONS),
    "no-pure-search": tuple(Case(*size, ours=_MIXED) for size in _REPRESENTATIONS),
    "ellipsoid": (Case(_NEAR, 20, 4, ours=_ELLIPSOID), Case("zero-sum", 10, 3, ours=_ELLIPSOID)),
    "welfare": (
        Case(_NEAR, 8, 3, (SPIEL,), _BEST, cap=60),
        Case("tree", 50, 3, ours=_BEST),
        Case("symmetric", 100, 3, ours=_BEST),
    ),
    "heuristic": tuple(
        Case(*size, (HEURISTIC,), _BEST, cap=OUR_CAP)
        for size in (
            (_NEAR, 10, 3),
            ("tree", 50, 3),
            ("hypergraphical", 12, 3),
            ("anonymous", 10, 3),
        )
    ),
    "growth": tuple(
        Case(family, players * factor, actions, most_seeds=1)
        for family, players, actions in (
            (_NEAR, 50, 2),
            (_NEAR, 20, 10),
            ("zero-sum", 20, 3),
            ("sparse", 200, 3),
            ("graphical", 300, 3),
        )
        for factor in (1, 10)
    ),
    "players": tuple(
        Case(_NEAR, players, 3, (LP, SPIEL, PLAIN, REGRET), most_seeds=1)
        for players in (4, 6, 8, 10, 12, 20, 35, 60, 100, 200)
    ),
}
