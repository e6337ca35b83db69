"""What `solve` returns, and the part of it that a certificate holds."""

from fractions import Fraction
from typing import final

from attrs import frozen

from ce_fp._games.protocol import Game
from ce_fp._solve.trace import Trace
from ce_fp._values.budget import Stage
from ce_fp._values.distributions import Distribution, MixedStrategy, Mixture
from ce_fp._values.objectives import Optimality
from ce_fp._values.rows import Concept


@final
@frozen(repr=False)
class Certificate:
    """A game, a claim about it and the witness. One that was read from a file may be wrong."""

    game: Game
    concept: Concept
    answer: Distribution | Mixture
    trace: Trace | None = None
    optimality: Optimality | None = None
    worst_violation: Fraction = Fraction(0)
    """The largest gain from a deviation. Only a mixture may have one above zero."""

    def __repr__(self) -> str:
        return f"<Certificate of a {self.concept.name} of {self.game!r}>"


@final
@frozen(repr=False)
class Solution:
    """An equilibrium that has been checked in exact arithmetic."""

    game: Game
    concept: Concept
    distribution: Distribution
    payoffs: tuple[Fraction, ...]
    """Each player's expected payoff."""
    marginals: tuple[MixedStrategy, ...]
    """How often each player is told each action."""
    stages: tuple[Stage, ...]
    trace: Trace | None = None
    optimality: Optimality | None = None

    @property
    def welfare(self) -> Fraction:
        return sum(self.payoffs, Fraction(0))

    @property
    def certificate(self) -> Certificate:
        return Certificate(self.game, self.concept, self.distribution, self.trace, self.optimality)

    def __repr__(self) -> str:
        return f"<Solution: exact {self.concept.name} of {self.game!r}, {self.distribution!r}>"


@final
@frozen(repr=False)
class MixtureSolution:
    """A mixture of product distributions: an equilibrium only if `worst_violation` is zero."""

    game: Game
    concept: Concept
    mixture: Mixture
    worst_violation: Fraction
    """The most by which any incentive constraint fails, exactly."""
    payoffs: tuple[Fraction, ...]
    marginals: tuple[MixedStrategy, ...]
    stages: tuple[Stage, ...]
    trace: Trace | None = None

    @property
    def is_exact(self) -> bool:
        return self.worst_violation == 0

    @property
    def certificate(self) -> Certificate:
        return Certificate(
            self.game, self.concept, self.mixture, self.trace, None, self.worst_violation
        )

    def __repr__(self) -> str:
        claim = "exact" if self.is_exact else "approximate"
        parts = len(self.mixture.components)
        return f"<MixtureSolution: {claim} {self.concept.name} of {self.game!r}, {parts} products>"
