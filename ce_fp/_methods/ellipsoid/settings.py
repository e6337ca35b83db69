"""The checks on arguments that untyped callers and stored traces would otherwise miss."""

from fractions import Fraction
from typing import NoReturn

from attrs import fields

from ce_fp._methods.options import START_PRECISION, Ellipsoid, ProductEllipsoid
from ce_fp._oracles.purification import Rule
from ce_fp._values.budget import Budget
from ce_fp._values.errors import Abort, InvalidInput
from ce_fp._values.limits import Limits, require_within
from ce_fp._values.numbers import NotRational, excerpt, to_rational


def refuse(place: str, expected: str, found: object) -> NoReturn:
    raise Abort(InvalidInput(place, expected, excerpt(found)))


def require_count(place: str, value: object) -> None:
    if type(value) is not int or value < 1:
        refuse(place, "an integer from 1 up", value)


def validate_method(method: Ellipsoid | ProductEllipsoid, limits: Limits) -> None:
    if not isinstance(method, Ellipsoid | ProductEllipsoid):
        refuse("method", "Ellipsoid() or ProductEllipsoid()", method)
    for field in fields(type(method)):
        place, value = f"method.{field.name}", getattr(method, field.name)
        if field.type is int:
            require_count(place, value)
        elif not isinstance(value, field.type):
            rules = "Rule.FIRST or Rule.DEEPEST"
            refuse(place, rules if field.type is Rule else "True or False", value)
    if isinstance(method, ProductEllipsoid):
        require_within(limits, "exponent", method.accuracy, "method.accuracy", "bits")


def require_room(dimension: int, precision: int, limits: Limits) -> None:
    """An ellipsoid's matrix may take as many machine words as a game's tables have payoffs."""
    words = max(dimension, 1) ** 2 * -(-precision // START_PRECISION)
    require_within(limits, "payoffs", words, "ellipsoid", "machine words in its matrix")


def validate_spending(budget: Budget, limits: Limits) -> None:
    if not isinstance(limits, Limits):
        refuse("limits", "a Limits", limits)
    if not isinstance(budget, Budget):
        refuse("budget", "a Budget", budget)
    for name, amount in (("seconds", budget.seconds), ("steps", budget.steps)):
        if amount is not None and not (isinstance(amount, int | float) and amount >= 0):
            refuse(f"budget.{name}", "None or a number from 0 up", amount)


def rational(place: str, value: object, limits: Limits) -> Fraction:
    try:
        return to_rational(value, place, limits)
    except NotRational:
        refuse(place, "a rational number", value)
