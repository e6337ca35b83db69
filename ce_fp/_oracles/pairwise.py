"""Games in which the others act on a player one at a time."""

from typing import final

import numpy as np
from attrs import frozen
from scipy.sparse import csc_array, hstack

from ce_fp._oracles.batch import ROUNDING, BatchOracle
from ce_fp._values.arrays import Floats, Ints
from ce_fp._values.budget import Deadline

_ENTRIES_AT_ONCE = 1 << 18


def single_changes(base: Ints, players: Ints, actions: Ints) -> Ints:
    """Copies of `base`, in the k-th of which `players[k]` plays `actions[k]`."""
    profiles = np.tile(base, (len(players), 1))
    profiles[np.arange(len(players)), players] = actions
    return profiles


@final
@frozen(eq=False)
class AffinePayoffs:
    """Under strategies x, every action earns `constant + matrix @ x`. All three are by action."""

    owners: Ints
    constant: Floats
    matrix: "csc_array[np.float64]"

    @staticmethod
    def of(oracle: BatchOracle, deadline: Deadline) -> "AffinePayoffs":
        base = np.zeros(len(oracle.rows.actions), dtype=np.int64)
        owners = np.repeat(np.arange(len(base)), oracle.rows.actions)
        actions = np.arange(len(owners)) - oracle.first_actions[owners]
        constant, blocks = oracle.payoffs(base[None])[0], []
        batch = max(1, _ENTRIES_AT_ONCE // len(owners))
        for first in range(0, len(owners), batch):
            deadline.check()
            part = slice(first, first + batch)
            changes = oracle.payoffs(single_changes(base, owners[part], actions[part])) - constant
            blocks.append(csc_array(np.where(np.abs(changes) > ROUNDING, changes, 0).T))
        return AffinePayoffs(owners, constant, csc_array(hstack(blocks, format="csc")))
