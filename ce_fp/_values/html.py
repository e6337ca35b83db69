"""The few pieces of HTML that notebook displays are made of. All text is escaped here."""

from collections.abc import Callable, Iterable, Sequence
from html import escape
from typing import Final, NewType, TypeVar

from ce_fp._values.wording import counted

Html = NewType("Html", str)
NOTHING: Final = Html("")

MOST_LINES: Final = 12
"""Longer tables are cut short."""
MOST_PLAYERS: Final = 8
"""Wider profiles are cut short."""

_Item = TypeVar("_Item")


def _text(text: str) -> str:
    # Notebooks typeset what stands between two dollar signs, unless a tag parts them.
    return escape(text).replace("$", "<span>$</span>")


def paragraph(text: str, *, strong: bool = False) -> Html:
    return Html(f"<p><strong>{_text(text)}</strong></p>" if strong else f"<p>{_text(text)}</p>")


def table(header: Sequence[str], lines: Iterable[Sequence[str]], *, stubs: int = 0) -> Html:
    """The first `stubs` cells of each line are headings too."""

    def line(cells: Sequence[str], headings: int) -> str:
        named = "".join(f"<th>{_text(cell)}</th>" for cell in cells[:headings])
        return f"<tr>{named}{''.join(f'<td>{_text(cell)}</td>' for cell in cells[headings:])}</tr>"

    body = "".join(line(cells, stubs) for cells in lines)
    return Html(f"<table><thead>{line(header, len(header))}</thead><tbody>{body}</tbody></table>")


def short_table(
    header: Sequence[str],
    items: Sequence[_Item],
    cells: Callable[[_Item], Sequence[str]],
    noun: str,
    *,
    stubs: int = 0,
) -> Html:
    """A line for each of the first items, and a count of the rest."""
    shown = table(header, map(cells, items[:MOST_LINES]), stubs=stubs)
    rest = len(items) - MOST_LINES
    return Html(shown + paragraph(f"… and {counted(rest, f'more {noun}')}")) if rest > 0 else shown


def elided(cell: Callable[[int], str], count: int, most: int = MOST_PLAYERS) -> list[str]:
    """The first cells of `count`, and an ellipsis for the rest."""
    return [*map(cell, range(min(count, most))), *(["…"] if count > most else [])]


def display(*parts: Html) -> str:
    return f'<div class="ce-fp tex2jax_ignore mathjax_ignore">{"".join(parts)}</div>'
