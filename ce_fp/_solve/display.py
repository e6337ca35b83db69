"""The parts of an answer's display in a notebook. Each stays short, however large the game."""

from collections.abc import Sequence
from fractions import Fraction

from ce_fp._games.compact import labels_of
from ce_fp._games.display import action_name, player_name
from ce_fp._games.labels import Labels
from ce_fp._games.protocol import Game
from ce_fp._values import html
from ce_fp._values.distributions import (
    Distribution,
    MixedStrategy,
    Mixture,
    ProductDistribution,
    Profile,
)
from ce_fp._values.objectives import Optimality, ProvenOptimal
from ce_fp._values.rows import Row
from ce_fp._values.wording import optimality_text, short_label, short_number

_MOST_ACTIONS = 6


def heading(claim: str, game: Game) -> html.Html:
    title = short_label(labels_of(game).title, 120)
    return html.paragraph(f"{claim} of {title}" if title else claim, strong=True)


def optimality_note(optimality: Optimality | None) -> html.Html:
    if optimality is None:
        return html.NOTHING
    proven = isinstance(optimality, ProvenOptimal)
    return html.paragraph(optimality_text(optimality), strong=not proven)


def _players(game: Game) -> list[str]:
    return html.elided(lambda player: player_name(labels_of(game), player), len(game.actions))


def distribution_table(game: Game, distribution: Distribution) -> html.Html:
    """The likeliest profiles first."""
    labels = labels_of(game)

    def cells(entry: tuple[Profile, Fraction]) -> list[str]:
        profile, chance = entry
        told = html.elided(lambda p: action_name(labels, p, profile[p]), len(profile))
        return [short_number(chance), *told]

    entries = sorted(distribution.entries, key=lambda entry: entry[1], reverse=True)
    return html.short_table(["Probability", *_players(game)], entries, cells, "profile", stubs=1)


def _strategy_text(labels: Labels, player: int, strategy: MixedStrategy) -> str:
    used = [
        f"{action_name(labels, player, action)}: {short_number(chance, 9, 3)}"
        for action, chance in sorted(enumerate(strategy), key=lambda pair: pair[1], reverse=True)
        if chance
    ]
    return ", ".join(html.elided(used.__getitem__, len(used), _MOST_ACTIONS))


def mixture_table(game: Game, mixture: Mixture) -> html.Html:
    """The heaviest products first."""
    labels = labels_of(game)

    def cells(component: tuple[ProductDistribution, Fraction]) -> list[str]:
        product, weight = component
        strategies = html.elided(lambda p: _strategy_text(labels, p, product[p]), len(product))
        return [short_number(weight), *strategies]

    components = sorted(mixture.components, key=lambda component: component[1], reverse=True)
    return html.short_table(["Weight", *_players(game)], components, cells, "product", stubs=1)


def payoffs_table(
    game: Game, payoffs: Sequence[Fraction], marginals: Sequence[MixedStrategy]
) -> html.Html:
    labels = labels_of(game)

    def cells(p: int) -> list[str]:
        told = _strategy_text(labels, p, marginals[p])
        return [player_name(labels, p), short_number(payoffs[p]), told]

    header = ["Player", "Expected payoff", "Is told"]
    return html.short_table(header, range(len(payoffs)), cells, "player", stubs=1)


def slacks_table(game: Game, slacks: Sequence[tuple[Row, Fraction]]) -> html.Html:
    """The tightest constraints first."""
    labels = labels_of(game)

    def cells(entry: tuple[Row, Fraction]) -> list[str]:
        row, slack = entry
        p, told = row.player, row.recommended
        return [
            player_name(labels, p),
            "anything" if told is None else action_name(labels, p, told),
            action_name(labels, p, row.deviation),
            short_number(slack),
        ]

    ordered = sorted(slacks, key=lambda entry: entry[1])
    header = ["Player", "Is told", "Plays instead", "Slack"]
    return html.short_table(header, ordered, cells, "constraint", stubs=1)
