"""The parts of an answer's display in a notebook. Each stays short, however large the game."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from ce_fp._games.compact import labels_of
from ce_fp._games.display import action_name, player_name
from ce_fp._games.protocol import Game
from ce_fp._values import html
from ce_fp._values.display import Names, strategy_text
from ce_fp._values.distributions import (
    MixedStrategy,
)
from ce_fp._values.objectives import Optimality, ProvenOptimal
from ce_fp._values.rows import Row
from ce_fp._values.wording import optimality_text, short_label, short_number


def heading(claim: str, game: Game) -> html.Html:
    title = short_label(labels_of(game).title, 120)
    return html.paragraph(f"{claim} of {title}" if title else claim, strong=True)


def optimality_note(optimality: Optimality | None) -> html.Html:
    if optimality is None:
        return html.NOTHING
    proven = isinstance(optimality, ProvenOptimal)
    return html.paragraph(optimality_text(optimality), strong=not proven)


def names_of(game: Game) -> Names:
    labels = labels_of(game)
    return Names(partial(player_name, labels), partial(action_name, labels))


def payoffs_table(
    game: Game, payoffs: Sequence[Fraction], marginals: Sequence[MixedStrategy]
) -> html.Html:
    names = names_of(game)

    def cells(p: int) -> list[str]:
        told = strategy_text(p, marginals[p], names)
        return [names.player(p), short_number(payoffs[p]), told]

    header = ["Player", "Expected payoff", "Is told"]
    return html.short_table(header, range(len(payoffs)), cells, "player", stubs=1)


def slacks_table(game: Game, slacks: Sequence[tuple[Row, Fraction]]) -> html.Html:
    """The tightest constraints first."""
    names = names_of(game)

    def cells(entry: tuple[Row, Fraction]) -> list[str]:
        row, slack = entry
        p, told = row.player, row.recommended
        return [
            names.player(p),
            "anything" if told is None else names.action(p, told),
            names.action(p, row.deviation),
            short_number(slack),
        ]

    ordered = sorted(slacks, key=lambda entry: entry[1])
    header = ["Player", "Is told", "Plays instead", "Slack"]
    return html.short_table(header, ordered, cells, "constraint", stubs=1)
