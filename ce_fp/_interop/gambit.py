"""pygambit's games. Both sides hold rationals, so nothing is rounded."""

from collections.abc import Iterable, Sequence
from math import prod
from typing import Protocol, runtime_checkable

import numpy as np
from numpy.typing import NDArray

from ce_fp._games.expansion import to_normal_form
from ce_fp._games.normal_form import NormalForm, normal_form
from ce_fp._games.protocol import Game
from ce_fp._games.validation import refuse
from ce_fp._values.errors import Abort, InvalidInput, as_result, or_abort
from ce_fp._values.limits import DEFAULT_LIMITS, Limits, require_within
from ce_fp._values.optional import require_package


class _Labelled(Protocol):
    label: str


class _Player(_Labelled, Protocol):
    @property
    def strategies(self) -> Iterable[_Labelled]: ...


@runtime_checkable
class GambitGame(Protocol):
    """What is used of a `pygambit.Game`."""

    @property
    def title(self) -> str: ...
    @property
    def players(self) -> Iterable[_Player]: ...
    def to_arrays(self) -> Sequence[NDArray[np.generic]]: ...


@as_result
def from_pygambit(game: GambitGame, *, limits: Limits = DEFAULT_LIMITS) -> NormalForm:
    """The game's strategic form with its labels: for a tree, Gambit's reduced one."""
    if not isinstance(game, GambitGame):
        refuse("game", "a pygambit.Game", f"a {type(game).__name__}")
    players = [player.label for player in game.players]
    names = [[strategy.label for strategy in player.strategies] for player in game.players]
    require_within(limits, "enumeration", prod(map(len, names)), "game", "profiles")
    try:
        tables = game.to_arrays()
    except ValueError as error:
        refuse("game", "payoffs that pygambit can list", str(error))
    return or_abort(normal_form(tables, actions=names, title=game.title, players=players))


@as_result
def to_pygambit(game: Game, *, limits: Limits = DEFAULT_LIMITS) -> GambitGame:
    """A `pygambit.Game` in strategic form. Labels are changed only where Gambit refuses them."""
    pygambit = require_package("pygambit", "pygambit")
    expanded = or_abort(to_normal_form(game, limits=limits))
    labels = expanded.labels
    tables = [np.array(t.entries(), dtype=object).reshape(t.shape) for t in expanded.payoffs]
    try:
        made: GambitGame = pygambit.Game.from_arrays(*tables, title=_ascii(labels.title))
    except ValueError as error:
        raise Abort(InvalidInput("game", "payoffs that pygambit can hold", str(error))) from error
    _relabel(list(made.players), labels.players)
    for p, player in enumerate(made.players):
        _relabel(list(player.strategies), labels.action_names(p))
    return made


def _ascii(text: str) -> str:
    words = " ".join(text.split())
    return "".join(sign if " " <= sign <= "~" else ascii(sign)[1:-1] for sign in words)


def _relabel(items: Sequence[_Labelled], names: Sequence[str] | None) -> None:
    """Gambit's labels are printable ASCII, not empty, and distinct at every moment."""
    if names is None:
        return
    wanted = [_ascii(name) for name in names]
    taken: set[str] = set()
    spare = "_" * (max(map(len, wanted)) + 1)
    for k, item in enumerate(items):
        item.label = f"{spare}x{k}"
    for k, (item, name) in enumerate(zip(items, wanted, strict=True)):
        label = name
        while not label or label in taken or (label != name and label in wanted):
            label += f"_{k + 1}"
        item.label = label
        taken.add(label)
