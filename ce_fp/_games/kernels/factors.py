"""A score as a sum of small tables: one factor for each set of players that share a table."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TypeVar, final

import numpy as np
from attrs import frozen
from numpy.typing import NDArray

from ce_fp._games.kernels.stacks import Stack, run_starts
from ce_fp._values.arrays import Ints

_Scalar = TypeVar("_Scalar", bound=np.generic)


@final
@frozen(eq=False)
class Touch:
    """The factors of one `group` that have some given players on one `axis`, sorted by player."""

    group: int
    axis: int
    factors: Ints
    scopes: Ints
    starts: Ints
    """Where each player's factors begin."""

    @property
    def players(self) -> Ints:
        return self.scopes[:, self.axis].take(self.starts)


@final
@frozen(eq=False)
class FactorGraph:
    """Factors in groups of one shape: `scopes[g][f]` lists the players of factor f of group g."""

    shapes: tuple[tuple[int, ...], ...]
    scopes: tuple[Ints, ...]
    homes: tuple[tuple[int, Ints], ...]
    """For each stack, its group and the factor that each of its tables adds to."""

    @staticmethod
    def of(stacks: Sequence[Stack[np.generic]]) -> "FactorGraph":
        members: defaultdict[tuple[int, ...], list[int]] = defaultdict(list)
        for index, stack in enumerate(stacks):
            members[stack.shape].append(index)
        scopes, homes = [], {}
        for group, indices in enumerate(members.values()):
            listed = [stacks[index].scopes for index in indices]
            distinct, factors = np.unique(np.concatenate(listed), axis=0, return_inverse=True)
            parts = np.split(factors.ravel(), np.cumsum([len(part) for part in listed])[:-1])
            scopes.append(distinct)
            homes.update({index: (group, part) for index, part in zip(indices, parts, strict=True)})
        return FactorGraph(tuple(members), tuple(scopes), tuple(homes[k] for k in sorted(homes)))

    def tables(
        self, stacks: Sequence[Stack[_Scalar]], weights: Sequence[NDArray[_Scalar]]
    ) -> list[NDArray[_Scalar]]:
        """Each group's factors for the score with these weights."""
        factors = [
            np.zeros((len(scopes), *shape), dtype=weights[0].dtype)
            for scopes, shape in zip(self.scopes, self.shapes, strict=True)
        ]
        for stack, (group, homes) in zip(stacks, self.homes, strict=True):
            own_first = np.moveaxis(stack.tables, stack.own + 1, 1)
            matrices = np.array([weights[owner] for owner in stack.owners.tolist()])
            weighted = np.matmul(matrices, own_first.reshape(*own_first.shape[:2], -1))
            restored = np.moveaxis(weighted.reshape(own_first.shape), 1, stack.own + 1)
            # No two tables of a stack share a scope, so no home is repeated.
            factors[group][homes] = np.add(factors[group][homes], restored)
        return factors

    def touching(self, classes: Ints) -> list[list[Touch]]:
        """For each class, the factors of its players, where player p is in `classes[p]`."""
        touches: list[list[Touch]] = [[] for _ in range(classes.max() + 1)]
        for group, scopes in enumerate(self.scopes):
            for axis, players in enumerate(scopes.T):
                order = np.lexsort((players, classes[players]))
                for part in np.split(order, run_starts(classes[players[order]])[1:]):
                    touch = Touch(group, axis, part, scopes[part], run_starts(players[part]))
                    touches[classes[players[part[0]]]].append(touch)
        return touches

    def neighbours(self, players: int) -> list[set[int]]:
        """For each player, the others with whom they share a factor."""
        adjacent: list[set[int]] = [set() for _ in range(players)]
        for scopes in self.scopes:
            for scope in scopes.tolist():
                for player in scope:
                    adjacent[player].update(scope)
        return [others - {player} for player, others in enumerate(adjacent)]
