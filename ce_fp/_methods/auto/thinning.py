"""From the supports of a Nash equilibrium of a pairwise game to an exact, small distribution.

The equilibrium itself spreads over exponentially many profiles. Players who mix fall into groups
that do not act on each other. Each group is thinned to a few joint actions with the same marginals
and the same incentives, and then any coupling of the groups is an equilibrium.
"""

from collections.abc import Sequence
from fractions import Fraction
from itertools import accumulate, product
from math import prod
from typing import ClassVar, final

import numpy as np
from attrs import evolve, frozen
from returns.result import Result, Success
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components

from ce_fp._finish.linear import solution
from ce_fp._finish.moments import matching_weights
from ce_fp._finish.program import whole_rows
from ce_fp._methods.fold import Advance
from ce_fp._oracles.batch import distinct, draw
from ce_fp._oracles.incentives import Incentives
from ce_fp._oracles.pairwise import AffinePayoffs, single_changes
from ce_fp._values.arrays import Exact, Ints
from ce_fp._values.budget import Deadline
from ce_fp._values.distributions import Distribution
from ce_fp._values.errors import CeError
from ce_fp._values.rows import Rows, offsets_of

_DRAWS_A_ROW = (3, 8, 40, 200)
_RAREST_DRAW = 20
_MOST_ENTRIES = 1 << 26
_ENTRIES_AT_ONCE = 1 << 20


@final
@frozen(eq=False)
class _Group:
    """Some players, as a pairwise game of their own while everyone else plays `base`.

    `changes[k]` is what their payoffs, by action, gain when the action `others[k]` is played.
    """

    players: Ints
    rows: Rows
    base: Ints
    others: Ints
    constant: Exact
    changes: Exact

    @property
    def firsts(self) -> Ints:
        return np.array(offsets_of(self.rows.actions)[:-1])

    @property
    def owners(self) -> Ints:
        """The position among `players` of each of `others`."""
        return np.searchsorted(self.firsts, self.others, side="right") - 1

    def equilibrium(self, deadline: Deadline) -> Exact | None:
        """The strategies, by action, that leave each player indifferent on the support."""
        bases = self.firsts + self.base
        both = np.vstack([self.changes, -self.constant])
        gaps, _ = whole_rows(both[:, self.others] - both[:, bases[self.owners]])
        solved = solution(gaps[:-1].T, gaps[-1].tolist(), deadline)
        if solved is None:
            return None
        chances = np.full(len(self.constant), Fraction(0))
        chances[self.others] = [Fraction(share, solved[1]) for share in solved[0]]
        chances[bases] = 1 - np.add.reduceat(chances, self.firsts)
        return chances if chances.min() >= 0 else None

    def expected_column(self, chances: Exact) -> tuple[Fraction, ...]:
        values = self.constant + chances[self.others] @ self.changes.astype(object)
        return self.rows.expected_column(
            *(
                [own.tolist() for own in np.split(both, self.firsts[1:])]
                for both in (chances, values)
            )
        )


@final
@frozen(eq=False)
class Thinned:
    """A group's joint actions, with their probabilities."""

    players: Ints
    actions: Ints
    chances: tuple[Fraction, ...]


@final
@frozen(eq=False)
class Groups:
    thinned: tuple[Thinned, ...] = ()
    ended: bool = False
    candidate: Distribution | None = None


@final
@frozen(eq=False)
class Thinning:
    """One step for each group. It gives up if floats misjudged a support or a sample."""

    name: ClassVar[str] = "thinning"
    incentives: Incentives
    supports: Sequence[Ints]
    groups: Sequence[Ints]
    seed: int

    @staticmethod
    def of(incentives: Incentives, payoffs: AffinePayoffs, used: Ints, seed: int) -> "Thinning":
        offsets, owners = offsets_of(incentives.rows.actions), payoffs.owners
        own = used - np.array(offsets)[owners[used]]
        supports = np.split(own, np.searchsorted(used, offsets[1:-1]))
        mixing = np.flatnonzero([len(support) > 1 for support in supports])
        paid, acting = payoffs.matrix.nonzero()
        shape = (len(supports), len(supports))
        links = csr_array((np.ones(len(paid)), (owners[paid], owners[acting])), shape=shape)
        count, labels = connected_components(links[mixing][:, mixing], directed=False)
        return Thinning(incentives, supports, [mixing[labels == k] for k in range(count)], seed)

    @property
    def base(self) -> Ints:
        return np.array([support[0] for support in self.supports])

    def done(self, state: Groups) -> bool:
        return state.ended

    def step(self, state: Groups, deadline: Deadline) -> Result[Advance[Groups], CeError]:
        if len(state.thinned) == len(self.groups):
            return Success(Advance(Groups((), True, _coupled(self.base, state.thinned)), gap=0.0))
        thinned = self._thin(self._group(self.groups[len(state.thinned)]), deadline)
        if thinned is None:
            return Success(Advance(Groups(ended=True)))
        left = len(self.groups) - len(state.thinned)
        return Success(Advance(evolve(state, thinned=(*state.thinned, thinned)), gap=left))

    def _payoffs(self, players: Ints, joint: Ints) -> Exact:
        """The deviation payoffs of `players`, when they play `joint` and the rest their base."""
        actions = self.incentives.rows.actions
        own = np.isin(np.repeat(np.arange(len(actions)), actions), players)
        parts = []
        for part in np.array_split(joint, 1 + len(joint) * len(own) // _ENTRIES_AT_ONCE):
            profiles = np.tile(self.base, (len(part), 1))
            profiles[:, players] = part
            parts.append(self.incentives.kernel.deviation_payoffs(profiles)[:, own])
        return np.concatenate(parts)

    def _group(self, players: Ints) -> _Group:
        whole = self.incentives.rows
        rows, base = Rows([whole.actions[p] for p in players], whole.concept), self.base[players]
        extra = [(k, a) for k, p in enumerate(players) for a in self.supports[p][1:]]
        owners, actions = np.array(extra).T
        payoffs = self._payoffs(players, np.vstack([base, single_changes(base, owners, actions)]))
        others = np.array(offsets_of(rows.actions))[owners] + actions
        payoffs = payoffs.astype(object)
        return _Group(players, rows, base, others, payoffs[0], payoffs[1:] - payoffs[0])

    def _thin(self, group: _Group, deadline: Deadline) -> Thinned | None:
        chances = group.equilibrium(deadline)
        if chances is None:
            return None
        strategies = np.split(chances, group.firsts[1:])
        supports = [np.flatnonzero(strategy).tolist() for strategy in strategies]
        if prod(map(len, supports)) <= 1 + group.rows.count:
            joint = list(product(*supports))
            weights = (prod(x[a] for x, a in zip(strategies, s, strict=True)) for s in joint)
            return Thinned(group.players, np.array(joint), tuple(weights))
        target = np.array([Fraction(1), *chances[group.others], *group.expected_column(chances)])
        marginals = 1 + len(group.others)
        rows = marginals + int(group.rows.told(np.where(chances > 0, 1.0, 0.0)).sum())
        random = np.random.default_rng([self.seed, int(group.players[0])])
        for draws in _DRAWS_A_ROW:
            if draws * rows * len(target) > _MOST_ENTRIES:
                break
            sample = _sample(strategies, rows, draws, random)
            played = sample[:, group.owners] + group.firsts[group.owners] == group.others
            incentives = group.rows.columns(sample, self._payoffs(group.players, sample))
            ones = np.column_stack([np.ones(len(sample)), played]).astype(np.int64)
            # A row that no sampled profile breaks will hold whatever the weights.
            matched = np.append(np.ones(marginals, dtype=bool), (incentives < 0).any(axis=0))
            columns = np.column_stack([ones, incentives])[:, matched]
            if found := matching_weights(columns, target[matched].tolist(), deadline):
                chosen, shares = zip(*found, strict=True)
                return Thinned(group.players, sample[list(chosen)], shares)
        return None


def _sample(
    strategies: Sequence[Exact], rows: int, draws: int, random: np.random.Generator
) -> Ints:
    """Independent draws, in which even the rarest action of a support comes up often enough."""
    floor = min(_RAREST_DRAW / rows, 0.1)
    raised = [np.where(x > 0, np.maximum(x.astype(np.float64), floor), 0) for x in strategies]
    return distinct(
        np.column_stack([draw(x / x.sum(), random.random(draws * rows)) for x in raised])
    )


def _coupled(base: Ints, groups: Sequence[Thinned]) -> Distribution:
    """One uniform number picks every group's joint action, so supports add rather than multiply."""
    switches = sorted(
        (position, index, rank)
        for index, group in enumerate(groups)
        for rank, position in enumerate(accumulate(group.chances[:-1], initial=Fraction(0)))
    )
    profile, reached, entries = base.copy(), Fraction(0), []
    for position, index, rank in switches:
        if position > reached:
            entries.append((profile.tolist(), position - reached))
        profile[groups[index].players], reached = groups[index].actions[rank], position
    return Distribution([*entries, (profile.tolist(), 1 - reached)])
