"""Count vectors: how many players choose each action, numbered in ascending lexicographic order."""

from itertools import chain, combinations
from math import comb

import numpy as np

from ce_fp._values.arrays import Ints

_BEYOND_ANY_LIMIT = 2**200


def number_of_count_vectors(players: int, actions: int) -> int:
    """Exact up to 2^200. Past that it stops early, and gives a lower bound."""
    fewer, more = sorted((players, actions - 1))
    number = 1
    for k in range(1, fewer + 1):
        number = number * (more + k) // k
        if number > _BEYOND_ANY_LIMIT:
            break
    return number


def count_vectors(players: int, actions: int) -> Ints:
    """Every count vector, one to a line.

    >>> count_vectors(2, 2).tolist()
    [[0, 2], [1, 1], [2, 0]]
    """
    places, number = players + actions - 1, number_of_count_vectors(players, actions)
    bars = np.fromiter(chain.from_iterable(combinations(range(places), actions - 1)), np.int64)
    return np.diff(bars.reshape(number, actions - 1), axis=1, prepend=-1, append=places) - 1


def count_ranks(counts: Ints) -> Ints:
    """The line of `count_vectors` that holds each vector along the last axis."""
    actions = counts.shape[-1]
    left = np.cumsum(counts[..., ::-1], axis=-1)[..., ::-1]
    totals = range(int(left.max(initial=0)) + 1)
    ways = np.array(
        [[comb(total + after, after) for total in totals] for after in reversed(range(actions))]
    )
    positions = np.arange(actions)
    ranks: Ints = (ways[positions, left] - ways[positions, left - counts]).sum(axis=-1)
    return ranks
