"""Numbers, labels and claims in few words, for messages, terminals, notebooks and plots."""

import unicodedata
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from math import floor, log10
from typing import assert_never

from ce_fp._values.objectives import (
    Maximin,
    MaxWelfare,
    MinWelfare,
    Objective,
    Optimality,
    ProvenOptimal,
    Weighted,
)
from ce_fp._values.rows import Concept

# Controls, lone surrogates, unassigned code points and line breaks; then changes of direction.
_UNPRINTABLE = frozenset({"Cc", "Cs", "Cn", "Zl", "Zp"})
_REORDERING = frozenset({"LRE", "RLE", "LRO", "RLO", "PDF", "LRI", "RLI", "FSI", "PDI"})


def magnitude_of(value: Fraction | int) -> float:
    """log10 |value| for a value other than zero, even past the range of floats."""
    return log10(abs(value.numerator)) - log10(value.denominator)


def decimal_text(value: Fraction | int, digits: int = 6) -> str:
    """`0.333333` or `1.5e+400`: rounded to so many significant digits, at any size."""
    if value == 0:
        return "0"
    shift = digits + 2 - floor(magnitude_of(value))
    numerator, denominator = abs(value.numerator), value.denominator
    leading, rest = divmod(numerator * 10 ** max(shift, 0), denominator * 10 ** max(-shift, 0))
    # A last digit for what was cut off, so that it cannot look like a tie.
    text = f"{'-' if value < 0 else ''}{leading}{1 if rest else 0}e{-shift - 1}"
    context = Context(prec=digits, Emin=MIN_EMIN, Emax=MAX_EMAX, traps=[])
    rounded = context.normalize(context.create_decimal(text))
    return format(rounded, "f" if -5 < rounded.adjusted() < max(digits, 6) else "e")


def short_number(value: Fraction | int, width: int = 16, digits: int = 6) -> str:
    """The exact fraction if it fits in `width` characters, and else `≈0.333333` or `1e+400`."""
    if value.numerator.bit_length() + value.denominator.bit_length() <= 4 * width:
        exact = str(value)
        if len(exact) <= width:
            return exact
    text = decimal_text(value, digits)
    return text if Fraction(Decimal(text)) == value else f"≈{text}"


def short_label(label: str, width: int = 40) -> str:
    """A user's text on one line of at most `width` characters, with no control character."""
    words = " ".join(label.split())
    cut = words if len(words) <= width else words[: width - 1] + "…"
    return "".join(
        "\N{REPLACEMENT CHARACTER}"
        if unicodedata.category(sign) in _UNPRINTABLE
        or unicodedata.bidirectional(sign) in _REORDERING
        else sign
        for sign in cut
    )


def counted(count: int, noun: str) -> str:
    """`1 profile`, `1,024 profiles` or `≈8.88e+34 profiles`."""
    amount = f"{count:,}" if count < 10**12 else f"≈{decimal_text(count, 3)}"
    return f"{amount} {noun}{'' if count == 1 else 's'}"


def concept_name(concept: Concept) -> str:
    return "correlated equilibrium" if concept is Concept.CE else "coarse correlated equilibrium"


def objective_name(objective: Objective) -> str:
    match objective:
        case MaxWelfare():
            return "maximum welfare"
        case MinWelfare():
            return "minimum welfare"
        case Weighted():
            return "maximum weighted payoff"
        case Maximin():
            return "maximum payoff of the worst-off player"
    assert_never(objective)


def optimality_text(optimality: Optimality) -> str:
    """What was asked for, what was reached, and whether that is proven to be the best."""
    goal, value = objective_name(optimality.objective), short_number(optimality.value)
    if isinstance(optimality, ProvenOptimal):
        return f"Proven optimal: the {goal} is {value}."
    if optimality.bound is None:
        return f"Not proven optimal: this reaches {value}, and no bound on the {goal} is known."
    side = "at least" if isinstance(optimality.objective, MinWelfare) else "at most"
    bound = short_number(optimality.bound)
    return f"Not proven optimal: this reaches {value}, and the {goal} is {side} {bound}."
