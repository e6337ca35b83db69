"""The methods that `solve` can be asked for."""

from typing import TypeAlias, final

from attrs import frozen

from ce_fp._oracles.purification import Rule


@final
@frozen(kw_only=True)
class Auto:
    """The default: cheap attempts first, each falling through to a surer one."""

    pure_search: bool = True
    """Whether to begin with a bounded search for a pure equilibrium."""
    seed: int = 0


@final
@frozen(kw_only=True)
class Ellipsoid:
    """Algorithm 2 of Jiang and Leyton-Brown."""

    rule: Rule = Rule.FIRST


@final
@frozen(kw_only=True)
class ProductEllipsoid:
    """The original Ellipsoid Against Hope of Papadimitriou and Roughgarden."""


Method: TypeAlias = Auto | Ellipsoid | ProductEllipsoid
