"""Exact correlated equilibria of compact games, with certificates anyone can check."""

from ce_fp._games.compact import CompactGame
from ce_fp._games.graphical import Graphical, graphical
from ce_fp._games.hypergraphical import Hypergraphical, hypergraphical
from ce_fp._games.labels import Labels
from ce_fp._games.normal_form import NormalForm, normal_form
from ce_fp._games.polymatrix import Polymatrix, polymatrix
from ce_fp._games.protocol import Game
from ce_fp._methods.options import Auto, Ellipsoid, Method, ProductEllipsoid
from ce_fp._oracles.law_check import check_laws
from ce_fp._oracles.purification import Rule
from ce_fp._solve.solution import Certificate, MixtureSolution, Solution
from ce_fp._solve.solve import solve
from ce_fp._solve.trace import Trace
from ce_fp._values.budget import Budget, Progress, Stage
from ce_fp._values.cuts import DualVector, NonNegativityCut, OracleCall, ProductCut, PurifiedCut
from ce_fp._values.distributions import Distribution, Mixture, ProductDistribution, Profile
from ce_fp._values.errors import (
    BrokenGame,
    BudgetExhausted,
    CeError,
    FileError,
    InvalidGame,
    InvalidInput,
    LimitExceeded,
    Rejected,
    ReplayMismatch,
    WorkerFailed,
)
from ce_fp._values.limits import Limits
from ce_fp._values.objectives import (
    Maximin,
    MaxWelfare,
    MinWelfare,
    NotProvenOptimal,
    Objective,
    ProvenOptimal,
    Weighted,
)
from ce_fp._values.rows import Concept, Row

__all__ = [
    "Auto",
    "BrokenGame",
    "Budget",
    "BudgetExhausted",
    "CeError",
    "Certificate",
    "CompactGame",
    "Concept",
    "Distribution",
    "DualVector",
    "Ellipsoid",
    "FileError",
    "Game",
    "Graphical",
    "Hypergraphical",
    "InvalidGame",
    "InvalidInput",
    "Labels",
    "LimitExceeded",
    "Limits",
    "MaxWelfare",
    "Maximin",
    "Method",
    "MinWelfare",
    "Mixture",
    "MixtureSolution",
    "NonNegativityCut",
    "NormalForm",
    "NotProvenOptimal",
    "Objective",
    "OracleCall",
    "Polymatrix",
    "ProductCut",
    "ProductDistribution",
    "ProductEllipsoid",
    "Profile",
    "Progress",
    "ProvenOptimal",
    "PurifiedCut",
    "Rejected",
    "ReplayMismatch",
    "Row",
    "Rule",
    "Solution",
    "Stage",
    "Trace",
    "Weighted",
    "WorkerFailed",
    "check_laws",
    "graphical",
    "hypergraphical",
    "normal_form",
    "polymatrix",
    "solve",
]
