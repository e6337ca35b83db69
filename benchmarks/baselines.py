"""The methods that ce-fp is measured against. Each returns its answer in floats."""

from collections.abc import Callable
from importlib import import_module
from typing import TypeAlias

import highspy
import numpy as np
from scipy.sparse import csr_array

import ce_fp
from ce_fp._oracles.batch import BatchOracle, distinct
from ce_fp._oracles.incentives import Incentives
from ce_fp._values.arrays import Floats, Ints

Answer: TypeAlias = tuple[Ints, Floats]
"""Profiles, and their weights."""


def _every_profile(game: ce_fp.CompactGame) -> Ints:
    return np.indices(game.actions).reshape(len(game.actions), -1).T


def expanded_lp(game: ce_fp.CompactGame) -> Answer:
    """The whole sparse U, built with ce-fp's own vectorised code, given to HiGHS through SciPy."""
    incentives, profiles = Incentives.of(game), _every_profile(game)
    payoffs = incentives.kernel.deviation_payoffs(profiles).astype(np.float64)
    rows, entries = incentives.rows.sparse_columns(profiles, payoffs)
    starts = np.arange(0, entries.size + 1, entries.shape[1])
    shape = (len(profiles), incentives.rows.count)
    gains = csr_array((-entries.ravel(), rows.ravel(), starts), shape=shape).T
    costs, ones = np.zeros(len(profiles)), np.ones((1, len(profiles)))
    # SciPy's stubs leave out the sparse matrices that linprog takes.
    linprog = import_module("scipy.optimize").linprog
    solved = linprog(costs, A_ub=gains, b_ub=np.zeros(shape[1]), A_eq=ones, b_eq=[1.0])
    if solved.x is None or not solved.success:
        raise RuntimeError(solved.message)
    return profiles, solved.x


def load_open_spiel() -> Callable[[Floats, list[Floats]], tuple[Floats, object]]:
    solver: Callable[[Floats, list[Floats]], tuple[Floats, object]]
    solver = import_module("open_spiel.python.algorithms.jpsro")._mwce
    return solver


def open_spiel(tensor: Floats) -> Answer:
    """OpenSpiel's maximum-welfare solver, on a tensor that was made before the clock started."""
    weights, _ = load_open_spiel()(tensor, [np.ones(size) for size in tensor.shape[1:]])
    return np.indices(weights.shape).reshape(weights.ndim, -1).T, weights.ravel()


def column_generation(game: ce_fp.CompactGame) -> Answer:
    """One warm HiGHS simplex master that raises the worst row, and 32 of ce-fp's cuts a round."""
    incentives = Incentives.of(game)
    oracle, random = (
        BatchOracle.of(incentives.rows, incentives.kernel.fast()),
        np.random.default_rng(0),
    )
    rows, infinite, master = oracle.rows.count, highspy.kHighsInf, highspy._Highs()
    master.setOptionValue("output_flag", False)
    master.setOptionValue("simplex_strategy", 4)  # primal, which resumes best after new columns
    none, indices = np.zeros(0, dtype=np.int32), np.arange(rows + 1, dtype=np.int32)
    lower, upper = np.append(np.zeros(rows), 1), np.append(np.full(rows, infinite), 1)
    master.addRows(rows + 1, lower, upper, 0, none, none, np.zeros(0))
    master.addCol(-1, -infinite, 0, rows, indices[:-1], -np.ones(rows))
    profiles = fresh = oracle.random_profiles(32, random)
    while True:
        for column in np.column_stack([oracle.columns(fresh), np.ones(len(fresh))]):
            held = column != 0
            master.addCol(0, 0, infinite, int(held.sum()), indices[held], column[held])
        master.run()
        solution = master.getSolution()
        worst, *weights = solution.col_value
        if worst > -1e-9:
            return profiles, np.array(weights)
        y, known = np.maximum(solution.row_dual[:-1], 0), len(profiles)
        marginals = oracle.marginals(profiles, np.maximum(weights, 0))
        profiles = distinct(np.concatenate([profiles, oracle.cuts(y, marginals, 32, 1, random)]))
        fresh = profiles[known:]


def regret_matching(game: ce_fp.CompactGame) -> Answer:
    """Hart and Mas-Colell's procedure on a polymatrix game, until no row is short by over 1.

    A player switches with probability regret / μ. Their fixed μ is needlessly slow, so here it is
    the player's largest total regret for any action: the least that is valid, and the fastest.
    """
    assert isinstance(game, ce_fp.Polymatrix)
    players, size = len(game.actions), max(game.actions)
    gives = np.zeros((players, size, players, size), dtype=np.float32)
    for edge in game.edges:
        gives[edge.other, :, edge.player] += (
            edge.payoffs.values.astype(np.float64).T / edge.payoffs.denominator
        )
    everyone, random = np.arange(players), np.random.default_rng(0)
    regrets, played, history = np.zeros((players, size, size)), np.zeros(players, dtype=int), []
    totals = np.zeros((players, size))
    while True:
        for luck in random.random((100, players, 1)):
            history.append(played)
            payoffs = gives[everyone, played].sum(axis=0)
            own = regrets[everyone, played] + (payoffs - payoffs[everyone, played, None])
            regrets[everyone, played] = own
            urges = np.maximum(own, 0).cumsum(axis=1)
            totals[everyone, played] = urges[:, -1]
            chosen = (urges <= luck * totals.max(axis=1, keepdims=True)).sum(axis=1)
            played = np.where(chosen < size, chosen, played)
        if regrets.max() <= len(history):
            return np.array(history), np.ones(len(history))
