"""Exact correlated equilibria of compact games, with certificates anyone can check."""

from ce_fp._formats.certificate import (
    format_certificate,
    parse_certificate,
    read_certificate,
    write_certificate,
)
from ce_fp._formats.distribution_files import read_distribution, write_distribution
from ce_fp._formats.game_files import format_game, parse_game, read_game, write_game
from ce_fp._formats.game_format import GameFormat
from ce_fp._formats.verification import Verdict, verify
from ce_fp._formats.verifier_export import export_verifier
from ce_fp._games.action_graph import ActionGraph, action_graph
from ce_fp._games.action_graph_nodes import ActionNode, FunctionNode
from ce_fp._games.anonymous import Anonymous, anonymous
from ce_fp._games.bayesian_action_graph import BayesianActionGraph, bayesian_action_graph
from ce_fp._games.compact import CompactGame
from ce_fp._games.congestion import Congestion, congestion
from ce_fp._games.expansion import to_normal_form
from ce_fp._games.graphical import Graphical, graphical
from ce_fp._games.hypergraphical import Hypergraphical, hypergraphical
from ce_fp._games.labels import Labels
from ce_fp._games.local_effect import local_effect
from ce_fp._games.normal_form import NormalForm, normal_form
from ce_fp._games.polymatrix import Polymatrix, polymatrix
from ce_fp._games.protocol import Game
from ce_fp._games.scheduling import scheduling
from ce_fp._games.symmetric import Symmetric, symmetric
from ce_fp._methods.options import Auto, Ellipsoid, Method, ProductEllipsoid
from ce_fp._oracles.law_check import check_laws
from ce_fp._oracles.purification import Rule
from ce_fp._solve.check import Audit, check
from ce_fp._solve.mediator import belief, sample
from ce_fp._solve.region import PayoffRegion, feasible_region, payoff_region
from ce_fp._solve.replay import replay
from ce_fp._solve.solution import Certificate, MixtureSolution, Solution
from ce_fp._solve.solve import solve
from ce_fp._solve.sweep import solve_many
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
    DualProof,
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
    "ActionGraph",
    "ActionNode",
    "Anonymous",
    "Audit",
    "Auto",
    "BayesianActionGraph",
    "BrokenGame",
    "Budget",
    "BudgetExhausted",
    "CeError",
    "Certificate",
    "CompactGame",
    "Concept",
    "Congestion",
    "Distribution",
    "DualProof",
    "DualVector",
    "Ellipsoid",
    "FileError",
    "FunctionNode",
    "Game",
    "GameFormat",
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
    "PayoffRegion",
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
    "Symmetric",
    "Trace",
    "Verdict",
    "Weighted",
    "WorkerFailed",
    "action_graph",
    "anonymous",
    "bayesian_action_graph",
    "belief",
    "check",
    "check_laws",
    "congestion",
    "export_verifier",
    "feasible_region",
    "format_certificate",
    "format_game",
    "graphical",
    "hypergraphical",
    "local_effect",
    "normal_form",
    "parse_certificate",
    "parse_game",
    "payoff_region",
    "polymatrix",
    "read_certificate",
    "read_distribution",
    "read_game",
    "replay",
    "sample",
    "scheduling",
    "solve",
    "solve_many",
    "symmetric",
    "to_normal_form",
    "verify",
    "write_certificate",
    "write_distribution",
    "write_game",
]
