"""The description of a game by aggregates.

A *channel* is one aggregate. Each action puts one *letter* into each channel, and an automaton
adds letters up, in any order, to a *state*. An action earns at most one table in each channel,
read at the state of the other players. A player is one or more *agents*, one for each type.
"""

from collections.abc import Sequence
from functools import cached_property
from itertools import pairwise
from typing import final

import numpy as np
from attrs import frozen

from ce_fp._values.arrays import Exact, Ints, RationalArray, common_denominator, times
from ce_fp._values.rows import offsets_of


@final
@frozen(eq=False)
class Automaton:
    """`after[letter, state]` is the next state. Letter 0 changes nothing; state 0 is nobody's.

    The states are those of all players but one, sorted by how few players can bring them about.
    A step that no play takes leads to state 0, and what is read there gets no weight.
    """

    after: Ints
    depths: Ints
    reversible: bool
    """Whether a letter can be taken out again, as from a sum but not from a maximum."""

    @cached_property
    def _widths(self) -> list[int]:
        widths: list[int] = np.cumsum(np.bincount(self.depths)).tolist()
        return widths

    def within(self, players: int) -> int:
        """How many of the first states hold all that this many players can bring about."""
        return self._widths[min(players, len(self._widths) - 1)]

    @cached_property
    def before(self) -> Ints:
        """The inverse of `after`, for a reversible automaton."""
        before = np.zeros_like(self.after)
        letters, states = np.nonzero(self.after)
        before[letters, self.after[letters, states]] = states
        return before

    def without_each(self, letters: Ints) -> Ints:
        """For each player along the first axis, the state of the others' letters."""
        players, *rest = letters.shape
        half = 1 << (players - 1).bit_length()
        padded = np.zeros((half, *rest), dtype=np.int64)
        padded[:players] = letters * self.after.shape[1]
        states = np.zeros((1, 1, *rest), dtype=np.int64)
        while half := half // 2:
            # Each group splits in two, and each part takes in the other part's letters.
            groups = padded.reshape(-1, 2, half, *rest)[:, ::-1]
            states = states.reshape(len(groups), 1, *rest)
            for member in range(half):
                states = self.after.take(groups[:, :, member] + states)
        return states.reshape(len(padded), *rest)[:players]


@final
@frozen(eq=False)
class Block:
    """Channels that share an automaton. The first three arrays are by action, then channel.

    Action a earns `loads[a, c] * tables[state, c, picks[a, c]]` from channel c.
    """

    letters: Ints
    picks: Ints
    loads: Exact
    tables: Exact
    automaton: Automaton

    @property
    def width(self) -> int:
        """The number of tables in all channels together."""
        return self.tables.size // len(self.tables)


@final
@frozen(eq=False)
class Roster:
    """`actions` is by agent, and `types[p]` holds whole weights for the agents of player p."""

    actions: tuple[int, ...]
    types: tuple[tuple[int, ...], ...]

    @staticmethod
    def without_types(actions: tuple[int, ...]) -> "Roster":
        return Roster(actions, ((1,),) * len(actions))

    @property
    def bayesian(self) -> bool:
        return len(self.types) < len(self.actions)

    @cached_property
    def offsets(self) -> Ints:
        """Each agent's first action, and last the number of actions."""
        return np.array(offsets_of(self.actions))

    @cached_property
    def agents(self) -> list[range]:
        """Each player's agents."""
        return [range(*ends) for ends in pairwise(offsets_of([len(own) for own in self.types]))]

    @cached_property
    def spans(self) -> list[slice]:
        """Each player's actions."""
        offsets = self.offsets.tolist()
        return [slice(offsets[own.start], offsets[own.stop]) for own in self.agents]

    @cached_property
    def player_of(self) -> list[int]:
        """By agent."""
        return [player for player, own in enumerate(self.agents) for _ in own]

    @cached_property
    def agent_of(self) -> Ints:
        """By action."""
        return np.repeat(np.arange(len(self.actions)), self.actions)

    def part(self, agent: int) -> slice:
        """An agent's actions, among those of its player."""
        first = int(self.offsets[agent]) - self.spans[self.player_of[agent]].start
        return slice(first, first + self.actions[agent])

    def by_player(self, weights: Sequence[Exact]) -> list[Exact]:
        """The agents' square matrices, joined into a block-diagonal one for each player."""
        if not self.bayesian:
            return list(weights)
        sizes = [span.stop - span.start for span in self.spans]
        joined = [np.zeros((size, size), dtype=weights[0].dtype) for size in sizes]
        for agent, weight in enumerate(weights):
            joined[self.player_of[agent]][self.part(agent), self.part(agent)] = weight
        return joined

    def indicators(self, profiles: Ints) -> Ints:
        """Pure profiles as strategies, by action."""
        chosen = np.zeros((len(profiles), self.offsets[-1]), dtype=np.int64)
        np.put_along_axis(chosen, profiles + self.offsets[:-1], 1, axis=1)
        return chosen


def over_one_denominator(tables: Sequence[RationalArray]) -> tuple[list[Exact], int]:
    """The tables times a common denominator, or as fractions over 1 where none is short."""
    common = common_denominator({table.denominator for table in tables})
    if common is None:
        return [np.array(t.entries(), dtype=object).reshape(t.shape) for t in tables], 1
    return [times(table.values, common // table.denominator) for table in tables], common
