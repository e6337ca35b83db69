"""Algorithm 1's own case: one run, in which a player who still mixes adds nothing to the score.

The other passes average every table over the players to come. This one finds the distribution
of those players' state, once for all tables, which pays where each player has tables of their own.
"""

from collections.abc import Sequence
from typing import final

import numpy as np
from attrs import frozen

from ce_fp._games.kernels.aggregates.blocks import Block
from ce_fp._games.kernels.aggregates.outlooks import Reading
from ce_fp._games.kernels.aggregates.seats import Play, Seat
from ce_fp._values.arrays import Exact, Ints


@final
@frozen(eq=False)
class StationaryPass:
    """Arrays are by the state of players who are not settled yet, and then by channel."""

    block: Block
    seats: Sequence[Seat]
    spreads: Sequence[Exact]
    """For each position, the weight of each state of the later players."""
    joined: Ints
    """The later players' state, with the settled players' letters added."""
    score: Exact
    """The settled players' part of the score, by the state of the current and later players."""
    position: int

    @staticmethod
    def of(block: Block, seats: Sequence[Seat], plays: Sequence[Play]) -> "StationaryPass":
        automaton, (states, channels, _) = block.automaton, block.tables.shape
        spreads = [np.ones((1, channels), dtype=object)]
        for k in range(len(seats) - 1, 0, -1):
            later = spreads[-1]
            spread = np.zeros((automaton.within(len(spreads)), channels), dtype=object)
            for letter, mass in seats[k].masses(plays[k].mix).items():
                np.add.at(spread, automaton.after[letter, : len(later)], later * mass)
            spreads.append(spread)
        joined = np.repeat(np.arange(states)[:, None], channels, axis=1)
        score = np.zeros(joined.shape, dtype=object)
        return StationaryPass(block, seats, spreads[::-1], joined, score, 0)

    def _own_tables(self) -> Exact:
        seat, states = self.seats[self.position], len(self.spreads[self.position])
        channels = seat.table_channels
        own: Exact = self.block.tables[self.joined[:states, channels], channels, seat.table_picks]
        return own

    def read(self) -> Reading:
        seat, spread = self.seats[self.position], self.spreads[self.position]
        own = (spread[:, seat.table_channels] * self._own_tables()).sum(axis=0, keepdims=True)
        probed = seat.probe_channels
        moved = self.block.automaton.after[seat.probe_letters, : len(spread)].T
        effect = (spread[:, probed] * self.score[moved, probed]).sum(axis=0, keepdims=True)
        return Reading(own @ seat.earns.T, effect @ seat.emits.T)

    def fix(self, play: Play) -> "StationaryPass":
        seat, states = self.seats[self.position], len(self.spreads[self.position])
        after, letters = self.block.automaton.after, seat.letters[play.mix.argmax()]
        score = self.score[after[letters, :states].T, np.arange(len(letters))]
        claimed = self._own_tables() * (play.flow @ seat.earns)
        np.add.at(score.T, seat.table_channels, claimed.T)
        joined = after[letters, self.joined[:states]]
        following = self.position + 1
        return StationaryPass(self.block, self.seats, self.spreads, joined, score, following)
