"""Algorithm 1 of Jiang and Leyton-Brown: from a dual vector y ≥ 0 to a profile with y·U_s ≥ 0."""

from enum import Enum
from fractions import Fraction
from functools import partial, reduce
from operator import mul
from typing import final

from attrs import frozen

from ce_fp._games.kernels.protocol import Conditioning
from ce_fp._oracles.incentives import Incentives
from ce_fp._oracles.stationary import stationary_product
from ce_fp._values.cuts import DualVector, PurifiedCut
from ce_fp._values.distributions import MixedStrategy, Profile
from ce_fp._values.errors import Abort, BrokenGame


class Rule(Enum):
    """Which action Algorithm 1 takes, of those that keep the expectation from going negative."""

    FIRST = "first"
    DEEPEST = "deepest"


@final
@frozen
class Prefix:
    """The players fixed so far, and the expectation of y·U_s given their actions: never below 0."""

    profile: Profile
    expectation: Fraction
    rest: Conditioning


def fix_player(rule: Rule, prefix: Prefix, strategy: MixedStrategy) -> Prefix:
    """Step 2: the expectation is an average over this player's actions, so one is no lower."""
    scores = prefix.rest.scores()
    constant = prefix.expectation - sum(map(mul, strategy, scores))
    least = max(scores) if rule is Rule.DEEPEST else -constant
    action = next(action for action, score in enumerate(scores) if score >= least)
    return Prefix((*prefix.profile, action), constant + scores[action], prefix.rest.fix(action))


def purified_cut(incentives: Incentives, y: DualVector, rule: Rule = Rule.FIRST) -> PurifiedCut:
    """Start from a product distribution of expectation zero, and fix the players one by one."""
    laplacians, scale = incentives.whole_laplacians(y)
    product = stationary_product(laplacians)
    nobody = Prefix((), Fraction(0), incentives.kernel.conditioning(laplacians, product))
    everybody = reduce(partial(fix_player, rule), product, nobody)
    if everybody.expectation != scale * incentives.depth(y, everybody.profile):
        raise Abort(
            BrokenGame(
                "the game's expected utility is not the average of its payoffs at pure profiles: "
                f"Algorithm 1's invariant fails at the profile {everybody.profile}"
            )
        )
    return PurifiedCut(everybody.profile)
