"""Games written out in full."""

from collections.abc import Sequence
from typing import ClassVar, final

from attrs import frozen
from returns.result import Result

from ce_fp._games.compact import CompactGame
from ce_fp._games.kernels.tables import TableKernel, Term
from ce_fp._games.validation import (
    Actions,
    Table,
    read_header,
    read_list,
    read_table,
    refuse,
    shape_of,
    validated,
)
from ce_fp._values.arrays import RationalArray
from ce_fp._values.errors import InvalidGame, Later


@final
@frozen(repr=False)
class NormalForm(CompactGame):
    """`payoffs[p][s]` is player p's payoff at the profile s."""

    kind: ClassVar[str] = "normal-form"
    payoffs: tuple[RationalArray, ...]

    def _build_kernel(self) -> TableKernel:
        everyone = tuple(range(len(self.actions)))
        terms = [Term(player, everyone, table) for player, table in enumerate(self.payoffs)]
        return TableKernel.of(self.actions, terms)


def normal_form(
    payoffs: Table,
    *,
    actions: Actions | None = None,
    title: str = "",
    players: Sequence[str] | None = None,
) -> Result[NormalForm, InvalidGame | Later]:
    """A game from one table a player, each with one axis a player.

    >>> normal_form([[[6, 2], [7, 0]], [[6, 7], [2, 0]]]).unwrap().utility(0, (1, 0))
    Fraction(7, 1)
    """

    def build() -> NormalForm:
        tables = read_list(payoffs, "payoffs")
        if not tables:
            refuse("payoffs", "one table for each player", "none")
        shape = shape_of(tables[0])
        if actions is None and (len(shape) != len(tables) or 0 in shape):
            expected = f"a table with one non-empty axis for each of {len(tables)} players"
            refuse("payoffs[0]", expected, f"shape {shape}")
        counts, labels = read_header(shape if actions is None else actions, title, players)
        read_list(tables, "payoffs", len(counts))
        checked = (read_table(table, f"payoffs[{p}]", counts) for p, table in enumerate(tables))
        return NormalForm(counts, labels, tuple(checked))

    return validated(build)
