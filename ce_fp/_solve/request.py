"""The arguments of `solve`, and the checks that untyped callers would otherwise miss."""

from typing import NoReturn, final

from attrs import frozen

from ce_fp._games.protocol import Game
from ce_fp._methods.options import Auto, Method, ProductEllipsoid
from ce_fp._values.budget import Budget
from ce_fp._values.errors import Abort, InvalidInput
from ce_fp._values.limits import Limits
from ce_fp._values.numbers import excerpt
from ce_fp._values.objectives import Objective
from ce_fp._values.rows import Concept


def _refuse(place: str, expected: str, found: object) -> NoReturn:
    raise Abort(InvalidInput(place, expected, excerpt(found)))


@final
@frozen
class Request:
    game: Game
    method: Method
    concept: Concept
    objective: Objective | None
    budget: Budget
    vertex: bool
    trace: bool
    limits: Limits

    def validate(self) -> None:
        for place, value, kind, expected in (
            ("method", self.method, Method, "Auto(), Ellipsoid() or ProductEllipsoid()"),
            ("concept", self.concept, Concept, "Concept.CE or Concept.CCE"),
            ("objective", self.objective, Objective | None, "an objective such as MaxWelfare()"),
            ("budget", self.budget, Budget, "a Budget"),
            ("limits", self.limits, Limits, "a Limits"),
        ):
            if not isinstance(value, kind):
                _refuse(place, expected, value)
        for name, amount in (("seconds", self.budget.seconds), ("steps", self.budget.steps)):
            if amount is not None and not (isinstance(amount, int | float) and amount >= 0):
                _refuse(f"budget.{name}", "None or a number from 0 up", amount)
        if isinstance(self.method, Auto) and not (
            isinstance(self.method.seed, int) and self.method.seed >= 0
        ):
            _refuse("method.seed", "an integer from 0 up", self.method.seed)
        if isinstance(self.method, ProductEllipsoid) and (self.objective or self.vertex):
            expected = "auto or ellipsoid, since an objective or a vertex needs pure profiles"
            raise Abort(InvalidInput("method", expected, "product-ellipsoid"))
