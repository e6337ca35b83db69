"""Three ways to visit the players in turn and weigh each one's actions, in a batch of runs.

They work alike on floats and on Python's integers, where weights need not sum to 1.
"""

from collections.abc import Sequence
from typing import NamedTuple, Protocol, final

import numpy as np
from attrs import evolve, frozen

from ce_fp._games.kernels.aggregates.blocks import Automaton, Block
from ce_fp._games.kernels.aggregates.seats import Play, Seat
from ce_fp._values.arrays import Exact, Ints

# Past this many numbers a run, outlooks are recomputed instead of stored.
_MOST_STORED = 1 << 21


class Reading(NamedTuple):
    """What each action of the current player brings about, by run and action."""

    own: Exact
    """Its expected payoff."""
    effect: Exact
    """The other players' part of the expected score, up to a constant."""


class Pass(Protocol):
    def read(self) -> Reading: ...

    def fix(self, play: Play) -> "Pass":
        """Settle the current player on pure actions, and move on to the next, who must exist."""


@final
@frozen(eq=False)
class Outlook:
    """Expectations over some absorbed players, as functions of the state of the rest.

    `tables` is by state, run, channel and table. `score`, by state, run and channel, is the
    absorbed players' part of the score; None stands for zero, as under stationary strategies.
    """

    tables: Exact
    score: Exact | None = None

    def absorb(self, automaton: Automaton, seat: Seat, play: Play, left: int) -> "Outlook":
        """Take in one more player, after whom `left` are still outside."""
        masses, states = seat.masses(play.mix), automaton.within(left)
        width = self.tables.shape[3]
        # Broadcasting along a short last axis is slow.
        spread = {letter: np.repeat(m[..., None], width, axis=2) for letter, m in masses.items()}
        tables = _averaged(automaton, self.tables, spread, automaton.within(left - 1))
        score = None if self.score is None else _averaged(automaton, self.score, masses, states)
        if play.flow.any():
            claims = np.zeros((len(play.flow), *self.tables.shape[2:]), dtype=play.flow.dtype)
            claims[:, seat.table_channels, seat.table_picks] = play.flow @ seat.earns
            own = np.einsum("srct,rct->src", self.tables[:states], claims)
            score = own if score is None else score + own
        return Outlook(tables, score)


def _averaged(automaton: Automaton, values: Exact, masses: dict[int, Exact], states: int) -> Exact:
    terms = (
        mass
        * (values.take(automaton.after[letter, :states], axis=0) if letter else values[:states])
        for letter, mass in masses.items()
    )
    total = next(terms)
    for term in terms:
        total += term
    return total


@final
@frozen(eq=False)
class _Settled:
    """Players on pure actions, whose payoffs the current player can still change.

    Those who put the same letter into a channel see the same state there, so they share a slot.
    Where there are fewer players than letters, each has a slot of their own.
    """

    state: Ints
    """Of them all, by run and channel."""
    seen: Ints
    """By slot, run and channel: the state without one player of that slot."""
    claims: Exact
    """By slot, run, channel and table: what that table counts for in the score."""

    @staticmethod
    def nobody(block: Block, players: int, runs: int) -> "_Settled":
        slots = min(players, len(block.automaton.after))
        claims = np.zeros((slots, runs, *block.tables.shape[1:]), dtype=block.tables.dtype)
        seen = np.zeros(claims.shape[:3], dtype=np.int64)
        return _Settled(np.zeros(seen.shape[1:], dtype=np.int64), seen, claims)


def _read(automaton: Automaton, outlook: Outlook, seat: Seat, settled: _Settled) -> Reading:
    _, copies, channels, width = outlook.tables.shape
    runs = np.arange(len(settled.state))[:, None]
    rows, stride = outlook.tables.reshape(-1, width), copies * channels
    first = runs % copies * channels
    own = rows[
        settled.state[:, seat.table_channels] * stride + first + seat.table_channels,
        seat.table_picks,
    ]
    probed, steps = seat.probe_channels, seat.probe_letters * automaton.after.shape[1]
    moved = automaton.after.take(settled.seen.take(probed, axis=2) + steps)
    # An empty slot can point past the stored states, and has no claim.
    entries = rows.take(moved * stride + (first + probed), axis=0, mode="clip")
    effect = np.einsum("srpt,srpt->rp", entries, settled.claims.take(probed, axis=2))
    if outlook.score is not None:
        effect += outlook.score[
            automaton.after.take(settled.state[:, probed] + steps), runs, probed
        ]
    return Reading(own @ seat.earns.T, effect @ seat.emits.T)


def _slots(automaton: Automaton, settled: _Settled, position: int, letters: Ints) -> Ints:
    shared = len(settled.seen) == len(automaton.after)
    return letters if shared else np.full_like(letters, position)


def _add_claims(claims: Exact, slots: Ints, seat: Seat, flow: Exact) -> None:
    runs, channels = np.arange(len(flow))[:, None], seat.table_channels
    claims[slots[:, channels], runs, channels, seat.table_picks] += flow @ seat.earns


def _place(array: Ints, slots: Ints, values: Ints) -> None:
    array.reshape(len(array), -1)[slots.ravel(), np.arange(slots.size)] = values.ravel()


@final
@frozen(eq=False)
class _BackAndForth:
    """One backward pass stores an outlook for each player; going forward only looks things up."""

    automaton: Automaton
    seats: Sequence[Seat]
    outlooks: Sequence[Outlook]
    settled: _Settled
    position: int = 0

    @staticmethod
    def of(block: Block, seats: Sequence[Seat], plays: Sequence[Play]) -> "_BackAndForth":
        outlooks = [Outlook(block.tables[:, None])]
        for k in range(len(seats) - 1, 0, -1):
            outlooks.append(outlooks[-1].absorb(block.automaton, seats[k], plays[k], k))
        nobody = _Settled.nobody(block, len(seats), len(plays[0].mix))
        return _BackAndForth(block.automaton, seats, outlooks[::-1], nobody)

    def read(self) -> Reading:
        k = self.position
        return _read(self.automaton, self.outlooks[k], self.seats[k], self.settled)

    def fix(self, play: Play) -> "_BackAndForth":
        seat, old, after = self.seats[self.position], self.settled, self.automaton.after
        letters = seat.letters[play.mix.argmax(axis=1)]
        slots = _slots(self.automaton, old, self.position, letters)
        new = _Settled(after[letters, old.state], after[letters, old.seen], old.claims.copy())
        _place(new.seen, slots, old.state)
        _add_claims(new.claims, slots, seat, play.flow)
        return _BackAndForth(self.automaton, self.seats, self.outlooks, new, self.position + 1)


class _Frame(NamedTuple):
    """An outlook that has absorbed everyone but the players at positions first … last-1."""

    first: int
    last: int
    outlook: Outlook


@final
@frozen(eq=False)
class _Halving:
    """Absorbs either half of the players to serve the other half, and so on down to one.

    That is n log n absorptions in place of n, but it keeps only log n outlooks, and it lets
    settled players stay random, as they are when they have types.
    """

    automaton: Automaton
    seats: Sequence[Seat]
    plays: tuple[Play, ...]
    nobody: _Settled
    frames: tuple[_Frame, ...]

    @staticmethod
    def of(block: Block, seats: Sequence[Seat], plays: Sequence[Play]) -> "_Halving":
        everyone = _Frame(0, len(seats), Outlook(block.tables[:, None]))
        nobody = _Settled.nobody(block, 0, len(plays[0].mix))
        return _Halving(block.automaton, seats, tuple(plays), nobody, (everyone,))._narrowed(0)

    def read(self) -> Reading:
        position, _, outlook = self.frames[-1]
        return _read(self.automaton, outlook, self.seats[position], self.nobody)

    def fix(self, play: Play) -> "_Halving":
        k = self.frames[-1].first
        plays = (*self.plays[:k], play, *self.plays[k + 1 :])
        return evolve(self, plays=plays)._narrowed(k + 1)

    def _narrowed(self, position: int) -> "_Halving":
        frames = [frame for frame in self.frames if position < frame.last]
        while frames[-1].last - frames[-1].first > 1:
            first, last, outlook = frames[-1]
            middle = (first + last) // 2
            halves = range(first, middle), range(middle, last)
            kept, absorbed = halves if position < middle else halves[::-1]
            for left, k in zip(range(last - first - 1, 0, -1), absorbed, strict=False):
                outlook = outlook.absorb(self.automaton, self.seats[k], self.plays[k], left)
            frames.append(_Frame(kept.start, kept.stop, outlook))
        return evolve(self, frames=tuple(frames))


def stored_numbers(block: Block, players: int) -> int:
    """The size of all of one run's outlooks, to which the work of a mixed pass is proportional."""
    return sum(map(block.automaton.within, range(players))) * block.width


def mixed_pass(block: Block, seats: Sequence[Seat], plays: Sequence[Play], bayesian: bool) -> Pass:
    """A pass in the order of `seats`, from any strategies. It is immutable."""
    if bayesian or stored_numbers(block, len(seats)) > _MOST_STORED:
        return _Halving.of(block, seats, plays)
    return _BackAndForth.of(block, seats, plays)


@final
class PurePass:
    """A pass from pure profiles, over a reversible automaton. It changes itself as it goes.

    Everyone but the current player is settled, so there is no expectation to take.
    """

    def __init__(self, block: Block, seats: Sequence[Seat], plays: Sequence[Play]) -> None:
        self._automaton, self._outlook = block.automaton, Outlook(block.tables[:, None])
        self._seats, self._plays, self._position = seats, plays, 0
        self._settled = _Settled.nobody(block, len(seats), len(plays[0].mix))
        self._slot_letters = np.zeros_like(self._settled.seen)
        for position in range(1, len(seats)):
            self._step(self._automaton.after, self._book(position, plays[position], 1))

    def _step(self, table: Ints, letters: Ints) -> None:
        self._settled.state[:] = table[letters, self._settled.state]

    def _book(self, position: int, play: Play, sign: int) -> Ints:
        """Add or remove a player's claims, and give their letters."""
        seat = self._seats[position]
        letters: Ints = seat.letters[play.mix.argmax(axis=1)]
        slots = _slots(self._automaton, self._settled, position, letters)
        _place(self._slot_letters, slots, letters)
        _add_claims(self._settled.claims, slots, seat, sign * play.flow)
        return letters

    def read(self) -> Reading:
        before, settled = self._automaton.before, self._settled
        before.take(self._slot_letters * before.shape[1] + settled.state, out=settled.seen)
        return _read(self._automaton, self._outlook, self._seats[self._position], settled)

    def fix(self, play: Play) -> "PurePass":
        done, self._position = self._position, self._position + 1
        # The next player leaves first: the automaton has no state for everyone at once.
        self._step(self._automaton.before, self._book(done + 1, self._plays[done + 1], -1))
        self._step(self._automaton.after, self._book(done, play, 1))
        return self
