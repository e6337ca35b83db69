"""A certificate's claims, from its JSON document."""

from collections.abc import Iterator

from .claims import Claims, Distribution, Mixture, Product, Step
from .document import (
    read_choice,
    read_envelope,
    read_integer,
    read_items,
    read_list,
    read_number,
    read_numbers,
    read_object,
    read_string,
)
from .game import Profile
from .rationals import Rational
from .verdict import Limits, Malformed

_CUTS = ("row", "profile", "product")


def read_fields(document: object) -> dict[str, object]:
    fields = read_envelope(document, "", "ce-fp-certificate")
    answer = ["mixture", "worst_violation"] if "mixture" in fields else ["distribution"]
    required = ["format", "version", "game", "concept", *answer]
    return read_object(fields, "the certificate", required, ["trace", "optimality"])


def read_claims(fields: dict[str, object], limits: Limits) -> Claims:
    return Claims(
        read_choice(fields["concept"], "concept", ["ce", "cce"]) == "cce",
        _read_mixture(fields, limits)
        if "mixture" in fields
        else _read_distribution(fields, limits),
        tuple(_read_steps(fields["trace"], limits)) if "trace" in fields else None,
    )


def _read_profile(value: object, place: str) -> Profile:
    return tuple(
        action if type(action) is int else read_integer(action, f"{place}[{player}]")
        for player, action in enumerate(read_list(value, place))
    )


def _read_product(value: object, place: str, limits: Limits) -> Product:
    return tuple(tuple(read_numbers(*own, limits)) for own in read_items(value, place))


def _read_weighted(
    value: object, place: str, name: str, limits: Limits
) -> tuple[list[tuple[object, str]], tuple[Rational, ...]]:
    """From objects of `name` and "probability": the former with their places, and the latter."""
    things, probabilities = [], []
    for item, at in read_items(value, place):
        entry = read_object(item, at, [name, "probability"])
        things.append((entry[name], f"{at}.{name}"))
        probabilities.append(read_number(entry["probability"], f"{at}.probability", limits))
    return things, tuple(probabilities)


def _read_distribution(fields: dict[str, object], limits: Limits) -> Distribution:
    things, chances = _read_weighted(fields["distribution"], "distribution", "profile", limits)
    return Distribution(tuple(_read_profile(*thing) for thing in things), chances)


def _read_mixture(fields: dict[str, object], limits: Limits) -> Mixture:
    things, chances = _read_weighted(fields["mixture"], "mixture", "strategies", limits)
    violation = read_number(fields["worst_violation"], "worst_violation", limits)
    return Mixture(tuple(_read_product(*thing, limits) for thing in things), chances, violation)


def _read_steps(value: object, limits: Limits) -> Iterator[Step]:
    """`method`, `length` and `digest` serve a replay, and say nothing about the game."""
    trace = read_object(value, "trace", ["steps"], ["method", "length"])
    read_integer(trace.get("length", 0), "trace.length")
    written: object = object()
    for item, place in read_items(trace["steps"], "trace.steps"):
        step = read_object(item, place, ["y"], [*_CUTS, "digest"])
        if (cuts := sum(cut in step for cut in _CUTS)) != 1:
            raise Malformed(place, "one of the fields row, profile and product", str(cuts))
        read_string(step.get("digest", ""), f"{place}.digest")
        if step["y"] is not written:
            written, y = step["y"], tuple(read_numbers(step["y"], f"{place}.y", limits))
        yield Step(
            y,
            read_integer(step["row"], f"{place}.row") if "row" in step else None,
            _read_profile(step["profile"], f"{place}.profile") if "profile" in step else None,
            _read_product(step["product"], f"{place}.product", limits)
            if "product" in step
            else None,
        )
