"""A game from a Gambit .nfg file. Its labels play no part in a comparison, and are dropped."""

import re
from collections.abc import Iterator
from itertools import islice

from .document import quote
from .game import Labels
from .rationals import Rational, bounded_product, parse_number, require_modest_exponents
from .tables import Table, TableGame
from .verdict import Limits, Malformed

_TOKEN = re.compile(r'"(?:[^"\\]|\\.)*+"|[{},]|[^\s{},"]+|".*', re.DOTALL)


class _Tokens:
    def __init__(self, text: str) -> None:
        self.rest = (match[0] for match in _TOKEN.finditer(text))
        self.ahead = next(self.rest, "")

    def pop(self) -> str:
        """The next token, or "" at the end."""
        token, self.ahead = self.ahead, next(self.rest, "")
        return token

    def take(self, pattern: str, expected: str) -> str:
        if not re.fullmatch(pattern, self.ahead, re.DOTALL):
            raise Malformed("", expected, quote(self.ahead) if self.ahead else "the end")
        return self.pop()

    def skip(self, start: str) -> None:
        if self.ahead.startswith(start):
            self.pop()

    def braced(self) -> Iterator[None]:
        """Yields once for each entry between braces, which the caller then takes."""
        self.take(r"\{", "'{'")
        while self.ahead != "}":
            yield
        self.pop()

    def label(self) -> str:
        return self.take('".*"', "a quoted label")

    def count(self) -> int:
        """A player's actions: a number, or a list of labels."""
        if self.ahead == "{":
            return len([self.label() for _ in self.braced()])
        return int(self.take("[0-9]{1,18}", "a number of strategies"))

    def outcome(self, players: int, limits: Limits) -> list[Rational]:
        self.take(r"\{", "'{'")
        self.label()
        payoffs = []
        for _ in range(players):
            payoffs.append(parse_number(self.take(".+", "a payoff"), "an outcome", limits))
            self.skip(",")
        self.take(r"\}", f"'}}' after an outcome's {players} payoffs")
        return payoffs


def read_nfg(text: str, limits: Limits) -> TableGame:
    require_modest_exponents(text, limits)
    tokens = _Tokens(text)
    for pattern in "NFG", "1", "R|D":
        tokens.take(pattern, "the header 'NFG 1 R'")
    tokens.label()
    n = len([tokens.label() for _ in tokens.braced()])
    actions = tuple(tokens.count() for _ in tokens.braced())
    if len(actions) != n or min(actions, default=0) == 0:
        raise Malformed("the header", "players who each have strategies", "other counts")
    limits.require("nesting", n, "the header", "players, each an axis of every table")
    size = n * bounded_product(actions)
    limits.require("payoffs", size, "the header", "payoffs")
    tokens.skip('"')
    payoffs: list[Rational] = []
    body = iter(tokens.pop, "")
    if tokens.ahead == "{":
        listed: list[list[Rational]] = [[0] * n]
        listed += (tokens.outcome(n, limits) for _ in tokens.braced())
        outcomes = {str(index): outcome for index, outcome in enumerate(listed)}
        for index in islice(body, size // n):
            if (outcome := outcomes.get(index.lstrip("+").lstrip("0") or "0")) is None:
                raise Malformed("", f"an outcome from 0 to {len(listed) - 1}", quote(index))
            payoffs += outcome
    else:
        numbered = enumerate(islice(body, size), 1)
        payoffs += (parse_number(token, f"payoff {k}", limits) for k, token in numbered)
    if len(payoffs) < size or tokens.ahead:
        raise Malformed("", f"{size:,} payoffs", "more" if tokens.ahead else f"{len(payoffs):,}")
    # The first player's action changes fastest.
    tables = (Table.of(p, range(n)[::-1], actions, payoffs[p::n]) for p in range(n))
    return TableGame(actions, Labels((), ((),) * n), tuple(tables))
