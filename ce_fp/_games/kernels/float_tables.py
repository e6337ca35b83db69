"""Sums of small tables in floats. Players who share no table move at the same time."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import count
from typing import final

import numpy as np
from attrs import frozen

from ce_fp._games.kernels.factors import FactorGraph, Touch
from ce_fp._games.kernels.stacks import (
    ExactStack,
    FloatStack,
    Stack,
    deviation_payoffs,
    expected_lines,
    lines_through,
)
from ce_fp._values.arrays import Floats, Ints, binary_exponent, to_floats
from ce_fp._values.rows import offsets_of

_COLOURINGS = 4


def in_floats(
    denominators: Sequence[int], stacks: Sequence[ExactStack], *, levels: bool
) -> tuple[tuple[Fraction, ...], tuple[FloatStack, ...]]:
    """Each player's unit, and the stacks divided by their owners' units."""
    kept = [
        stack.tables if levels else stack.tables - stack.tables.take([0], axis=stack.own + 1)
        for stack in stacks
    ]
    largest = np.zeros(len(denominators), dtype=kept[0].dtype if kept else np.int64)
    for stack, tables in zip(stacks, kept, strict=True):
        np.maximum.at(largest, stack.owners, np.abs(tables).reshape(len(tables), -1).max(axis=1))
    exponents = np.array([binary_exponent(value) for value in largest.tolist()])
    scaled = []
    for stack, tables in zip(stacks, kept, strict=True):
        floats = np.empty(tables.shape)
        for exponent in set(exponents[stack.owners].tolist()):
            chosen = exponents[stack.owners] == exponent
            floats[chosen] = to_floats(tables[chosen], exponent)
        scaled.append(Stack(stack.scopes, stack.own, floats))
    units = (Fraction(2) ** e / d for e, d in zip(exponents.tolist(), denominators, strict=True))
    return tuple(units), tuple(scaled)


@final
@frozen(eq=False)
class _ColourClass:
    """Players who share no factor. `unavailable` is 0 at their actions and -∞ past them."""

    players: Ints
    touches: Sequence[tuple[Touch, Ints]]
    unavailable: Floats

    def best(self, lines: Callable[[Touch], Floats], batch: int) -> Ints:
        """Each player's best action in each run, given the factors' lines through the runs."""
        scores = np.repeat(self.unavailable[:, None, :], batch, axis=1)
        for touch, positions in self.touches:
            found = lines(touch)
            if len(touch.starts) < len(found):
                found = np.add.reduceat(found, touch.starts, axis=0)
            scores[positions, :, : found.shape[2]] += found
        best: Ints = scores.argmax(axis=2)
        return best


@final
@frozen(eq=False)
class FloatTables:
    actions: tuple[int, ...]
    units: tuple[Fraction, ...]
    stacks: tuple[FloatStack, ...]
    graph: FactorGraph

    @cached_property
    def colourings(self) -> list[list[_ColourClass]]:
        adjacent = self.graph.neighbours(len(self.actions))
        return [self._colouring(adjacent, seed) for seed in range(_COLOURINGS)]

    def _colouring(self, adjacent: Sequence[set[int]], seed: int) -> list[_ColourClass]:
        colours = [-1] * len(adjacent)
        for player in np.random.default_rng(seed).permutation(len(adjacent)).tolist():
            taken = {colours[other] for other in adjacent[player]}
            colours[player] = next(colour for colour in count() if colour not in taken)
        classes, sizes, colouring = np.array(colours), np.array(self.actions), []
        for colour, touches in enumerate(self.graph.touching(classes)):
            players = np.flatnonzero(classes == colour)
            beyond = np.arange(sizes[players].max()) >= sizes[players, None]
            placed = [(touch, np.searchsorted(players, touch.players)) for touch in touches]
            colouring.append(_ColourClass(players, placed, np.where(beyond, -np.inf, 0.0)))
        return colouring

    def deviation_payoffs(self, profiles: Ints) -> Floats:
        zeros = np.zeros((len(profiles), sum(self.actions)))
        return deviation_payoffs(self.actions, self.stacks, profiles, zeros)

    def scorer(self, weights: Sequence[Floats]) -> "_TableScorer":
        return _TableScorer(self, self.graph.tables(self.stacks, weights))


@final
@frozen(eq=False)
class _TableScorer:
    kernel: FloatTables
    factors: Sequence[Floats]

    def _classes(self, seed: int) -> list[_ColourClass]:
        random = np.random.default_rng(seed)
        colouring = self.kernel.colourings[random.integers(_COLOURINGS)]
        return [colouring[index] for index in random.permutation(len(colouring))]

    def purify(self, strategies: Floats, seed: int) -> Ints:
        actions, batch = self.kernel.actions, len(strategies)
        offsets, owners = np.array(offsets_of(actions)), np.repeat(range(len(actions)), actions)
        mixed, played = strategies.copy(), np.zeros((len(actions), batch), dtype=np.int64)

        def lines(touch: Touch) -> Floats:
            tables = self.factors[touch.group][touch.factors]
            return expected_lines(tables, offsets[touch.scopes], touch.axis, mixed)

        for members in self._classes(seed):
            played[members.players] = best = members.best(lines, batch)
            mixed[:, np.isin(owners, members.players)] = 0
            mixed[np.arange(batch), offsets[members.players, None] + best] = 1
        return np.ascontiguousarray(played.T)

    def improve(self, profiles: Ints, seed: int) -> Ints:
        played = profiles.T.copy()

        def lines(touch: Touch) -> Floats:
            tables = self.factors[touch.group]
            return lines_through(tables, touch.factors, touch.scopes, touch.axis, played)

        for members in self._classes(seed):
            played[members.players] = members.best(lines, len(profiles))
        return np.ascontiguousarray(played.T)
