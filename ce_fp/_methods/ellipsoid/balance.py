"""How large each row of U is, as a power of two."""

from hashlib import shake_128
from itertools import pairwise

import numpy as np

from ce_fp._oracles.incentives import Incentives
from ce_fp._values.arrays import Ints, binary_exponent

_SAMPLES_PER_ACTION = 8


def row_sizes(incentives: Incentives) -> tuple[int, ...]:
    """For each row, an e such that its entries reach about 2^e in a fixed sample of profiles.

    A row that is zero throughout the sample takes after its player's largest. The sizes only
    shape the starting ellipsoid, so a poor sample costs steps and never correctness.
    """
    rows = incentives.rows
    columns = incentives.scaled_columns(_sample(rows.actions))
    largest = np.abs(columns).max(axis=0).tolist()
    own = [max(largest[a:b], default=0) for a, b in pairwise(rows.offsets)]
    return tuple(
        binary_exponent(size or own[player] or 1) - scale.bit_length()
        for size, player, scale in zip(
            largest, rows.players.tolist(), incentives.row_scales, strict=True
        )
    )


def _sample(actions: tuple[int, ...]) -> Ints:
    """Profiles in which every player takes every action. A hash, unlike numpy, never changes."""
    noise = shake_128(b"ce-fp").digest(4 * _SAMPLES_PER_ACTION * len(actions))
    starts = np.frombuffer(noise, dtype="<u4").astype(np.int64).reshape(-1, 1, len(actions))
    rotated: Ints = (starts + np.arange(max(actions))[:, None]) % np.array(actions)
    return rotated.reshape(-1, len(actions))
