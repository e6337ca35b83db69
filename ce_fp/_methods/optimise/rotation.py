"""From an answer to a pooled problem, to one in which every player's own constraints hold."""

from collections import defaultdict
from fractions import Fraction
from itertools import pairwise

from ce_fp._methods.optimise.problem import Classes
from ce_fp._values.distributions import Distribution, Profile


def rotated(distribution: Distribution, classes: Classes) -> Distribution:
    """Each member of a class takes each place in it equally often, by cyclic shifts.

    The classes turn together like the hands of one clock, so a profile becomes at most one
    profile a player.
    """
    ticks = sorted({Fraction(k, len(own)) for own in classes for k in range(len(own) + 1)})
    chances: defaultdict[Profile, Fraction] = defaultdict(Fraction)
    for begin, end in pairwise(ticks):
        source: dict[int, int] = {}
        for own in classes:
            shift = int(begin * len(own))
            source.update(zip(own, own[shift:] + own[:shift], strict=True))
        places = [source[player] for player in range(len(source))]
        for profile, chance in distribution.entries:
            chances[tuple(profile[place] for place in places)] += chance * (end - begin)
    return Distribution(chances.items())
