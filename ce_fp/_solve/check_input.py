"""Reading anyone's distribution. Each check aborts with an `InvalidInput` that names the place."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from math import inf
from typing import NoReturn, Protocol, runtime_checkable

from ce_fp._values.distributions import Distribution, Mixture, ProductDistribution, Profile
from ce_fp._values.errors import Abort, InvalidInput
from ce_fp._values.limits import DEFAULT_LIMITS, Limits
from ce_fp._values.numbers import NotRational, Number, excerpt, is_integer, to_rational
from ce_fp._values.reprs import brief
from ce_fp._values.wording import counted, decimal_text, short_number


@runtime_checkable
class Chances(Protocol):
    """Any mapping from profiles to probabilities. (`Mapping` would fix the type of the keys.)"""

    def items(self) -> Iterable[tuple[Sequence[int], Number]]: ...


def refuse(place: str, expected: str, found: str) -> NoReturn:
    raise Abort(InvalidInput(place, expected, found))


def read_index(value: object, place: str, count: int, noun: str) -> int:
    """One of 0 … count-1; `noun` says of what, as in "a player"."""
    if not is_integer(value) or not 0 <= int(value) < count:
        refuse(place, f"{noun} from 0 to {count - 1}", excerpt(value))
    return int(value)


def read_chances(
    given: object,
    actions: Sequence[int] | None = None,
    *,
    normalise: bool = False,
    limits: Limits = DEFAULT_LIMITS,
) -> Distribution | Mixture:
    """The exact distribution without its zeros. `actions` is None where no game is at hand."""
    if isinstance(given, ProductDistribution):
        given = Mixture(((given, Fraction(1)),))
    if isinstance(given, Mixture):
        return _read_mixture(given, actions, normalise, limits)
    if not isinstance(given, Chances):
        expected = "a mapping from profiles to probabilities, or a Mixture"
        refuse("distribution", expected, f"a {type(given).__name__}")
    chances: dict[Profile, Fraction] = {}
    players = None if actions is None else len(actions)
    for key, chance in given.items():
        place = f"distribution[{brief(key) if type(key) is tuple else excerpt(key)}]"
        profile = _read_profile(key, place, players, actions)
        if profile in chances:
            refuse(place, "each profile once", "this one again")
        chances[profile], players = _read_chance(chance, place, limits), len(profile)
    shares = _shares(list(chances.values()), "distribution", normalise)
    return Distribution(entry for entry in zip(chances, shares, strict=True) if entry[1])


def _read_profile(
    key: object, place: str, players: int | None, actions: Sequence[int] | None
) -> Profile:
    if not isinstance(key, Sequence) or isinstance(key, str | bytes) or not key:
        refuse(place, "a profile: a tuple with one action for each player", excerpt(key))
    if players is not None and len(key) != players:
        refuse(place, f"actions for {counted(players, 'player')}", counted(len(key), "action"))
    for player, action in enumerate(key):
        if not is_integer(action) or not 0 <= int(action) < (actions[player] if actions else inf):
            span = f"from 0 to {actions[player] - 1}" if actions else "counted from 0"
            refuse(place, f"an action of player {player} {span}", excerpt(action))
    return tuple(map(int, key))


def _read_chance(value: object, place: str, limits: Limits) -> Fraction:
    try:
        chance = to_rational(value, place, limits)
    except NotRational as error:
        refuse(place, "a finite rational number", str(error))
    if chance < 0:
        refuse(place, "a probability of at least 0", short_number(chance))
    return chance


def _shares(chances: Sequence[Fraction], place: str, normalise: bool) -> Sequence[Fraction]:
    total = sum(chances, Fraction(0))
    if total == 1:
        return chances
    if normalise and total:
        return [chance / total for chance in chances]
    found = f"a sum of {short_number(total)}"
    if abs(total - 1) < Fraction(1, 1000):
        found = f"a sum of 1 {'+' if total > 1 else '-'} {decimal_text(abs(total - 1), 3)}"
        found += " (decimals are read exactly: give fractions, or normalise them)"
    refuse(place, "probabilities that sum to 1", found)


def _read_mixture(
    mixture: Mixture, actions: Sequence[int] | None, normalise: bool, limits: Limits
) -> Mixture:
    products: list[ProductDistribution] = []
    weights: list[Fraction] = []
    for k, (product, weight) in enumerate(mixture.components):
        actions = actions or [len(strategy) for strategy in product]
        place = f"mixture[{k}]"
        if len(product) != len(actions):
            refuse(place, f"strategies for {counted(len(actions), 'player')}", str(len(product)))
        products.append(
            ProductDistribution(
                _read_strategy(strategy, f"{place}.strategies[{p}]", actions[p], normalise, limits)
                for p, strategy in enumerate(product)
            )
        )
        weights.append(_read_chance(weight, f"{place}.probability", limits))
    components = zip(products, _shares(weights, "mixture", normalise), strict=True)
    return Mixture(tuple(component for component in components if component[1]))


def _read_strategy(
    strategy: Sequence[object], place: str, actions: int, normalise: bool, limits: Limits
) -> Sequence[Fraction]:
    if len(strategy) != actions:
        refuse(place, f"probabilities for {counted(actions, 'action')}", str(len(strategy)))
    chances = [_read_chance(x, f"{place}[{a}]", limits) for a, x in enumerate(strategy)]
    return _shares(chances, place, normalise)
