"""One run of one solver on one game, in a fresh process under a time and a memory cap."""

import resource
import sys
from collections.abc import Callable
from fractions import Fraction
from importlib import import_module
from multiprocessing import get_context
from multiprocessing.connection import Connection
from time import perf_counter
from typing import Final, TypeAlias

from attrs import Factory, evolve, frozen

import ce_fp
from benchmarks import baselines
from ce_fp import generators, interop

MEMORY_CAP: Final = 8 * 2**30
_SETUP_SECONDS, _CHECK_SECONDS = 300, 900
_QUICK, _REPEATS = 2.0, 2


@frozen
class Run:
    """`failure` is empty if there was an answer. A run that hit its cap took at least `seconds`."""

    seconds: float
    failure: str = ""
    megabytes: float = 0
    support: int = 0
    rung: str = ""
    broken_rows: int = 0
    worst_violation: float = 0
    welfare: float = 0
    bound: float | None = None
    verifier_seconds: float = 0


@frozen
class Ours:
    method: ce_fp.Auto | ce_fp.Ellipsoid = Factory(ce_fp.Auto)
    objective: ce_fp.Objective | None = None
    limits: ce_fp.Limits = Factory(ce_fp.Limits)


Solver: TypeAlias = Ours | str
"""ce-fp with some options, or the name of a function in `baselines`."""

Maker: TypeAlias = Callable[[], ce_fp.CompactGame]


def measure(make: Maker, solver: Solver, cap: float) -> Run:
    """The cap covers the solver alone: not making the game, the imports, or judging the answer."""
    context = get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    worker = context.Process(target=_work, args=(make, solver, sender))
    worker.start()
    sender.close()
    try:
        for allowed in (_SETUP_SECONDS, cap, _CHECK_SECONDS):
            if not receiver.poll(allowed):
                return Run(cap, "time cap" if allowed == cap else "stuck outside the solver")
            if isinstance(run := receiver.recv(), Run):
                return run
    except EOFError:
        return Run(0, "crashed")
    finally:
        worker.kill()
        worker.join()
    raise AssertionError("the worker's third message is always a run")


def _work(make: Maker, solver: Solver, sender: Connection) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY_CAP, MEMORY_CAP))
    try:
        sender.send(_timed(make, solver, sender))
    except MemoryError:
        sender.send(Run(0, "memory cap"))
    except Exception as error:  # a baseline's own failure is a result
        sender.send(Run(0, f"failed ({type(error).__name__})"))


def _task(
    game: ce_fp.CompactGame, solver: Solver
) -> Callable[[], ce_fp.Solution | baselines.Answer]:
    if isinstance(solver, Ours):
        return lambda: ce_fp.solve(
            game, method=solver.method, objective=solver.objective, limits=solver.limits
        ).unwrap()
    baseline: Callable[[object], baselines.Answer] = getattr(baselines, solver)
    given = interop.to_tensor(game).unwrap() if solver == "open_spiel" else game
    return lambda: baseline(given)


def _timed(make: Maker, solver: Solver, sender: Connection) -> Run:
    # Nobody is charged for imports, so every solver first sees a small game.
    _task(generators.near_zero_sum(4, 2).unwrap(), solver)()
    for module in ("auto.lemke", "auto.thinning"):
        import_module(f"ce_fp._methods.{module}")
    game = make()
    task = _task(game, solver)
    sender.send("started")
    started = perf_counter()
    answer = task()
    seconds = perf_counter() - started
    sender.send("solved")
    for _ in range(_REPEATS if seconds < _QUICK else 0):
        # A copy each time, so that nothing cached on the last one is reused.
        task = _task(evolve(game), solver)
        started = perf_counter()
        task()
        seconds = min(seconds, perf_counter() - started)
    unit = 1 if sys.platform == "darwin" else 1024
    run = Run(seconds, megabytes=resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6)
    return (
        _verified(run, answer) if isinstance(answer, ce_fp.Solution) else _judged(run, game, answer)
    )


def _verified(run: Run, solution: ce_fp.Solution) -> Run:
    started = perf_counter()
    verdict = ce_fp.verify(solution).value_or(None)
    rungs = [stage.name for stage in solution.stages if stage.steps]
    optimality = solution.optimality
    bound = optimality.bound if isinstance(optimality, ce_fp.NotProvenOptimal) else None
    return evolve(
        run,
        failure="" if verdict else "REJECTED",
        support=len(solution.distribution),
        rung=rungs[-1],
        welfare=float(solution.welfare),
        bound=None if bound is None else float(bound),
        verifier_seconds=perf_counter() - started,
    )


def _judged(run: Run, game: ce_fp.CompactGame, answer: baselines.Answer) -> Run:
    """Exactly the floats that the baseline returned, without the negative ones, over their sum."""
    weights: dict[ce_fp.Profile, Fraction] = {}
    for profile, weight in zip(map(tuple, answer[0].tolist()), answer[1].tolist(), strict=True):
        if weight > 0:
            weights[profile] = weights.get(profile, 0) + Fraction(weight)
    audit = ce_fp.check(game, weights, normalise=True).unwrap()
    return evolve(
        run,
        support=len(weights),
        broken_rows=len(audit.violations),
        worst_violation=float(audit.epsilon),
        welfare=float(sum(audit.payoffs)),
    )
