"""The parts of a report for scripts. Every exact number is a string."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from ce_fp._games.compact import CompactGame
from ce_fp._values.distributions import MixedStrategy
from ce_fp._values.numbers import rational_text


def texts(values: Iterable[Fraction]) -> list[str]:
    return list(map(rational_text, values))


def game_document(game: CompactGame) -> dict[str, object]:
    """As in a game file: for each player, a count of actions or their labels."""
    labels = game.labels
    return {
        "kind": game.kind,
        "title": labels.title,
        "players": [labels.player(player) for player in range(len(game.actions))],
        "actions": [labels.action_names(p) or count for p, count in enumerate(game.actions)],
    }


def payoffs_document(
    payoffs: Sequence[Fraction], marginals: Sequence[MixedStrategy]
) -> dict[str, object]:
    return {
        "payoffs": texts(payoffs),
        "welfare": rational_text(sum(payoffs, Fraction(0))),
        "marginals": list(map(texts, marginals)),
    }
