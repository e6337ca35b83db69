"""Whether the certificate's game is the one that the user has in mind."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import product

from .counting import Anonymous
from .game import Game, Profile
from .rationals import Rational, bounded_product, number_text
from .tables import TableGame
from .verdict import FalseClaim, Limits

_ANOTHER = "the certificate is for another game"


def check_same_game(own: Game, given: Game, limits: Limits) -> None:
    """The same game has the same actions in the same order, and the same payoffs."""
    if own.actions != given.actions:
        raise FalseClaim(f"{_ANOTHER}: the numbers of players or of their actions differ")
    if own == given:
        return
    suspects: Iterable[Profile]
    if isinstance(own, TableGame) and isinstance(given, TableGame):
        suspects = _where_tables_differ(own, given)
    elif isinstance(own, Anonymous) and isinstance(given, Anonymous):
        if own.tables != given.tables:
            raise FalseClaim(f"{_ANOTHER}: the tables of payoffs by count differ")
        return
    elif type(own) is type(given) and bounded_product(own.actions) > limits.enumeration:
        raise FalseClaim(f"{_ANOTHER}: the two descriptions differ")
    else:
        limits.require("enumeration", bounded_product(own.actions), "", "profiles to compare")
        suspects = _profiles(own.actions, range(len(own.actions)))
    for profile in suspects:
        pairs = zip(own.payoffs(profile), given.payoffs(profile), strict=True)
        for player, (ours, theirs) in enumerate(pairs):
            if ours != theirs:
                raise FalseClaim(
                    f"{_ANOTHER}: at the profile {list(profile)} it pays "
                    f"{own.labels.player(player)} {number_text(ours)}, "
                    f"and the given game pays {number_text(theirs)}"
                )


def _profiles(actions: Sequence[int], scope: Iterable[int]) -> Iterator[Profile]:
    return product(*(range(actions[player]) for player in scope))


def _where_tables_differ(own: TableGame, given: TableGame) -> Iterator[Profile]:
    """Profiles that include one at which the games differ, if they differ at all.

    The difference in a player's payoff is a sum of local tables. By inclusion and exclusion it is
    zero everywhere if it is zero whenever all players outside one such table choose action 0.
    """
    difference: dict[tuple[int, tuple[int, ...]], dict[Profile, Rational]] = defaultdict(dict)
    for sign, game in (1, own), (-1, given):
        for table in game.tables:
            entries = difference[table.player, table.scope]
            for local in _profiles(own.actions, table.scope):
                entries[local] = entries.get(local, 0) + sign * table.at(local)
    for (_, scope), entries in difference.items():
        if any(entries.values()):
            for local in sorted(entries, key=lambda local: entries[local] == 0):
                chosen = dict(zip(scope, local, strict=True))
                yield tuple(chosen.get(player, 0) for player in range(len(own.actions)))
