"""Distributions and mixtures as short tables, with or without a game's names."""

from collections.abc import Callable
from fractions import Fraction
from typing import Final, NamedTuple

from ce_fp._values import html
from ce_fp._values.distributions import (
    Distribution,
    MixedStrategy,
    Mixture,
    ProductDistribution,
    Profile,
)
from ce_fp._values.wording import short_number

_MOST_ACTIONS = 6


class Names(NamedTuple):
    player: Callable[[int], str]
    action: Callable[[int, int], str]


NUMBERS: Final = Names(lambda player: f"Player {player}", lambda _, action: str(action))


def distribution_table(distribution: Distribution, names: Names = NUMBERS) -> html.Html:
    """The likeliest profiles first."""

    def cells(entry: tuple[Profile, Fraction]) -> list[str]:
        profile, chance = entry
        told = html.elided(lambda p: names.action(p, profile[p]), len(profile))
        return [short_number(chance), *told]

    entries = sorted(distribution.entries, key=lambda entry: entry[1], reverse=True)
    players = html.elided(names.player, len(entries[0][0]) if entries else 0)
    return html.short_table(["Probability", *players], entries, cells, "profile", stubs=1)


def strategy_text(player: int, strategy: MixedStrategy, names: Names) -> str:
    """The likeliest actions first."""
    used = sorted((a for a, x in enumerate(strategy) if x), key=strategy.__getitem__, reverse=True)

    def cell(rank: int) -> str:
        return f"{names.action(player, used[rank])}: {short_number(strategy[used[rank]], 9, 3)}"

    return ", ".join(html.elided(cell, len(used), _MOST_ACTIONS))


def mixture_table(mixture: Mixture, names: Names = NUMBERS) -> html.Html:
    """The heaviest products first."""

    def cells(component: tuple[ProductDistribution, Fraction]) -> list[str]:
        product, weight = component
        strategies = html.elided(lambda p: strategy_text(p, product[p], names), len(product))
        return [short_number(weight), *strategies]

    components = sorted(mixture.components, key=lambda component: component[1], reverse=True)
    players = html.elided(names.player, len(components[0][0]) if components else 0)
    return html.short_table(["Weight", *players], components, cells, "product", stubs=1)
