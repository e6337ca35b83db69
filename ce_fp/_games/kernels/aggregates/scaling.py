"""From exact blocks to floats, without losing the differences that incentives depend on."""

from collections.abc import Sequence

import numpy as np
from attrs import evolve

from ce_fp._games.kernels.aggregates.blocks import Block, Roster
from ce_fp._values.arrays import Exact, Floats, Ints, binary_exponent, to_floats

_NOTHING = -(1 << 30)
"""The exponent of zero."""


def without_levels(roster: Roster, blocks: Sequence[Block]) -> tuple[list[Block], Exact]:
    """Blocks whose tables start at 0, and a constant for each action, 0 for an agent's first.

    Together they differ from the payoffs only by amounts that one's own action cannot change.
    """
    constants = np.zeros(len(roster.agent_of), dtype=object)
    reduced = []
    for block in (_against_first_action(roster, block) for block in blocks):
        actions, channels = np.nonzero(block.loads)
        starts = block.tables[0, channels, block.picks[actions, channels]]
        np.add.at(constants, actions, starts.astype(object))
        reduced.append(evolve(block, tables=block.tables - block.tables[0]))
    return reduced, constants - constants[roster.offsets[roster.agent_of]]


def _against_first_action(roster: Roster, block: Block) -> Block:
    """Where every action of an agent earns from a channel, subtract the first action's table."""
    shared = np.minimum.reduceat(block.loads, roster.offsets[:-1], axis=0)[roster.agent_of] > 0
    if not shared.any():
        return block
    states, count, width = block.tables.shape
    bases = np.where(shared, block.picks[roster.offsets[roster.agent_of]], width)
    loads = np.where(bases == block.picks, 0, block.loads)
    actions, channels = np.nonzero(loads)
    shape = count, width, width + 1
    terms = channels, block.picks[actions, channels], bases[actions, channels]
    distinct, numbers = np.unique(np.ravel_multi_index(terms, shape), return_inverse=True)
    homes, minuends, subtrahends = np.unravel_index(distinct, shape)
    ranks = np.arange(len(homes)) - np.searchsorted(homes, homes)
    padded = np.concatenate([block.tables, np.zeros_like(block.tables[:, :, :1])], axis=2)
    tables = np.zeros((states, count, ranks.max(initial=0) + 1), dtype=padded.dtype)
    tables[:, homes, ranks] = padded[:, homes, minuends] - padded[:, homes, subtrahends]
    picks = np.zeros_like(block.picks)
    picks[actions, channels] = ranks[numbers]
    return evolve(block, picks=picks, loads=loads, tables=tables)


def in_floats(
    roster: Roster, blocks: Sequence[Block], constants: Exact
) -> tuple[list[int], list[Block], Floats]:
    """A binary exponent for each agent, and the blocks and constants divided by its power.

    Agents of any scale can share a table, so each table has its own, and the loads make up.
    """
    sizes = [_exponents(np.abs(block.tables).max(axis=0)) for block in blocks]
    earned = [
        np.where(block.loads, size[np.arange(len(size)), block.picks], _NOTHING)
        for block, size in zip(blocks, sizes, strict=True)
    ]
    largest = np.max([_exponents(constants), *(own.max(axis=1) for own in earned)], axis=0)
    units = np.maximum.reduceat(largest, roster.offsets[:-1])
    units[units == _NOTHING] = 0
    by_action = units[roster.agent_of]
    divided = [
        evolve(
            block,
            loads=np.where(own == _NOTHING, 0, np.ldexp(1.0, own - by_action[:, None])),
            tables=_divided(block.tables, size),
        )
        for block, size, own in zip(blocks, sizes, earned, strict=True)
    ]
    paying = [block for block in divided if block.loads.any()]
    return units.tolist(), paying, _divided(constants[None], by_action)[0]


def _exponents(values: Exact) -> Ints:
    exponents = [binary_exponent(v) if v else _NOTHING for v in values.ravel().tolist()]
    return np.array(exponents).reshape(values.shape)


def _divided(values: Exact, exponents: Ints) -> Floats:
    """`values / 2^exponents`, with the same exponents for all along the first axis."""
    floats = np.zeros(values.shape)
    for exponent in set(exponents.ravel().tolist()) - {_NOTHING}:
        chosen = exponents == exponent
        floats[:, chosen] = to_floats(values[:, chosen], exponent)
    return floats
