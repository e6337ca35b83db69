"""The supports of a Nash equilibrium of a pairwise game, by complementary pivoting in floats.

Every action gets a random bonus, times t. For large t the best bonuses form the only equilibrium,
and Lemke's method follows the equilibria from there down to t = 0. The variables are, in order:
the probabilities x, the actions' shortfalls from the best reply, the players' payoffs, and t.
"""

from typing import ClassVar, final

import numpy as np
from attrs import frozen
from numpy.typing import NDArray
from returns.result import Result, Success
from scipy.sparse import block_array, csc_array, eye_array, sparray
from scipy.sparse.linalg import splu

from ce_fp._methods.fold import Advance
from ce_fp._oracles.pairwise import AffinePayoffs
from ce_fp._values.arrays import Floats, Ints
from ce_fp._values.budget import Deadline
from ce_fp._values.errors import CeError

_PIVOTS_A_STEP = 48
# Paths can be exponentially long. Those of games near zero-sum are a few pivots an action.
_PIVOTS_AN_ACTION = 100
_SMALLEST_PIVOT = 1e-9
_TIE_BREAK = 1e-8


@final
@frozen(eq=False)
class Path:
    basic: Ints
    entering: int
    pivots: int = 0
    lost: bool = False
    supports: Ints | None = None
    """At the end of the path, the actions in the equilibrium's supports, numbered by action."""


@final
@frozen(eq=False)
class Lemke:
    name: ClassVar[str] = "complementary pivoting"
    owners: Ints
    bonus: Floats
    equations: "csc_array[np.float64]"
    target: Floats

    @staticmethod
    def of(payoffs: AffinePayoffs, seed: int) -> "Lemke":
        owners, count = payoffs.owners, len(payoffs.owners)
        bonus, noise = np.random.default_rng(seed).random((2, count))
        member = csc_array((np.ones(count), (np.arange(count), owners)))
        blocks: list[list[sparray[np.float64, tuple[int, int]] | None]] = [
            [payoffs.matrix, eye_array(count), -member, csc_array(bonus[:, None])],
            [member.T, None, None, None],
        ]
        target = np.append(_TIE_BREAK * noise - payoffs.constant, np.ones(member.shape[1]))
        return Lemke(owners, bonus, csc_array(block_array(blocks, format="csc")), target)

    def start(self) -> Path:
        count, players = len(self.owners), int(self.owners[-1]) + 1
        order = np.lexsort((self.bonus, self.owners))
        favourites = order[np.diff(self.owners, append=players) > 0]
        basic = np.arange(count, 2 * count + players)
        basic[favourites] = favourites
        return Path(basic, entering=2 * count + players)

    def done(self, state: Path) -> bool:
        spent = state.pivots > _PIVOTS_AN_ACTION * len(self.owners)
        return state.lost or spent or state.supports is not None

    def step(self, state: Path, deadline: Deadline) -> Result[Advance[Path], CeError]:
        count, t = len(self.owners), self.equations.shape[1] - 1
        basic, entering, lost = state.basic.copy(), state.entering, Path(state.basic, 0, lost=True)
        try:
            factors = splu(self.equations[:, basic])
        except RuntimeError:
            return Success(Advance(lost))
        values = factors.solve(self.target)
        updates: list[tuple[int, Floats]] = []
        bounded = (basic < 2 * count) | (basic == t)
        for _ in range(_PIVOTS_A_STEP):
            fall = factors.solve(self._column(entering))
            for earlier, update in updates:
                fall -= fall[earlier] * update
            row = self._leaving(values, fall, bounded, first=entering == t)
            if row is None:
                return Success(Advance(_ended(basic, count) if entering == t else lost))
            update = fall / fall[row]
            update[row] -= 1 / fall[row]
            values -= values[row] * update
            updates.append((row, update))
            leaving, basic[row] = int(basic[row]), entering
            if leaving == t:
                return Success(Advance(_ended(basic, count), gap=0.0))
            entering = (leaving + count) % (2 * count)
        path = Path(basic, entering, state.pivots + _PIVOTS_A_STEP)
        return Success(Advance(path, gap=float(values[basic == t][0])))

    def _column(self, variable: int) -> Floats:
        held = slice(*self.equations.indptr[variable : variable + 2])
        column = np.zeros(len(self.target))
        column[self.equations.indices[held]] = self.equations.data[held]
        return column

    @staticmethod
    def _leaving(
        values: Floats, fall: Floats, bounded: NDArray[np.bool_], *, first: bool
    ) -> int | None:
        """The first variable to reach zero; but t first rises until the last negative one does."""
        moving = (values < 0) & (fall < 0) if first else fall > _SMALLEST_PIVOT
        rows = np.flatnonzero(bounded & moving)
        ratios = values[rows] / fall[rows]
        return int(rows[ratios.argmax() if first else ratios.argmin()]) if len(rows) else None


def _ended(basic: Ints, count: int) -> Path:
    return Path(basic, 0, supports=np.sort(basic[basic < count]))
