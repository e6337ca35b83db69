"""The measurements as Markdown tables, and as a plot."""

from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from statistics import median
from typing import Final, TypeAlias

from benchmarks.measure import Run

Results: TypeAlias = Mapping[str, Mapping[str, Sequence[Run]]]
"""By game and then by solver, one run a seed."""

OURS: Final = "ce-fp"


def _table(header: Sequence[str], lines: Iterable[Sequence[object]]) -> str:
    return "\n".join(
        "| " + " | ".join(map(str, line)) + " |" for line in (header, ["---"] * len(header), *lines)
    )


def duration(seconds: float) -> str:
    return f"{seconds * 1000:.3g} ms" if seconds < 0.9995 else f"{seconds:.3g} s"


def _multiple(ratio: float) -> str:
    return f"{ratio:,.0f}" if ratio >= 100 else f"{ratio:.3g}"


def _middle(runs: Sequence[Run]) -> float:
    return median(run.seconds for run in runs)


def _times(runs: Sequence[Run]) -> str:
    failures = sorted({run.failure for run in runs} - {"", "time cap"})
    if failures:
        return ", ".join(failures)
    ordered = sorted(runs, key=lambda run: run.seconds)
    shown = [ordered[len(runs) // 2], ordered[-1]][: len(runs)]
    return " / ".join(("> " if run.failure else "") + duration(run.seconds) for run in shown)


def _span(values: Iterable[float], style: str = ",.0f") -> str:
    ordered = sorted(values)
    ends = dict.fromkeys(format(value, style) for value in ordered[:1] + ordered[-1:])
    return " to ".join(ends) or "-"


def own_table(results: Results) -> str:
    header = ("Game", "Median / worst", "Peak MB", "Support", "Pure", "Finished by", "Verifier")
    return _table(
        header,
        (
            (
                game,
                _times(runs := solvers[OURS]),
                f"{max(run.megabytes for run in runs):,.0f}",
                _span(run.support for run in runs if not run.failure),
                f"{sum(run.support == 1 for run in runs)} of {len(runs)}",
                ", ".join(sorted({run.rung for run in runs if run.rung})),
                duration(median(run.verifier_seconds for run in runs)),
            )
            for game, solvers in results.items()
        ),
    )


def _ratio(ours: Sequence[Run], theirs: Sequence[Run]) -> str:
    """Seed by seed: the median, and the least."""
    ratios = sorted((b.seconds / a.seconds, b.failure) for a, b in zip(ours, theirs, strict=True))
    shown = (ratios[len(ratios) // 2], ratios[0])[: len(ratios)]
    return " / ".join(f"{'> ' if capped else ''}{_multiple(ratio)}" for ratio, capped in shown)


def rival_table(results: Results) -> str:
    header = ("Game", "Baseline", "Median / worst", "Ratio: median / least", "Peak MB")
    return _table(
        (*header, "Rows broken", "By up to"),
        (
            (
                game,
                solver,
                _times(runs),
                _ratio(solvers[OURS], runs),
                _span(sorted(run.megabytes for run in runs if not run.failure)[-1:]),
                _span(run.broken_rows for run in runs if not run.failure),
                _span(sorted(run.worst_violation for run in runs if not run.failure)[-1:], ".1g"),
            )
            for game, solvers in results.items()
            for solver, runs in solvers.items()
            if solver != OURS
        ),
    )


def heuristic_table(results: Results) -> str:
    def line(game: str, proven: Sequence[Run], guessed: Sequence[Run]) -> Sequence[str]:
        pairs = list(zip(proven, guessed, strict=True))
        reached = (100 * guess.welfare / best.welfare for best, guess in pairs)
        bounds = (100 * (guess.bound or guess.welfare) / best.welfare for best, guess in pairs)
        return game, _times(guessed), _span(reached, ".2f"), _span(bounds, ".1f")

    header = ("Game", "Median / worst", "Welfare, % of the optimum", "Bound, % of the optimum")
    return _table(header, (line(game, *solvers.values()) for game, solvers in results.items()))


def files_summary(results: Results) -> str:
    """One line a solver, and the files on which a baseline is quicker than ce-fp."""
    lines = []
    for solver in next(iter(results.values())):
        runs = {file: solvers[solver][0] for file, solvers in results.items()}
        solved = {file: run for file, run in runs.items() if not run.failure}
        slowest = max(solved, key=lambda file: solved[file].seconds)
        ratios = {
            file: run.seconds / results[file][OURS][0].seconds for file, run in solved.items()
        }
        lines.append(
            (
                solver,
                f"{len(solved)} of {len(runs)}",
                duration(_middle(list(solved.values()))),
                f"{duration(solved[slowest].seconds)} ({slowest})",
                sum(run.support == 1 for run in solved.values()),
                sum(run.broken_rows > 0 for run in solved.values()),
                f"{median(ratios.values()):.3g} / {min(ratios.values()):.3g}",
                ", ".join(file for file, ratio in ratios.items() if ratio < 1) or "none",
            )
        )
    header = ("Solver", "Answered", "Median", "Slowest", "Pure", "Inexact")
    return _table((*header, "Ratio: median / least", "Quicker than ce-fp on"), lines)


def plot(results: Results, players: Mapping[str, int], path: Path) -> None:
    from matplotlib.figure import Figure
    from matplotlib.ticker import NullFormatter

    figure = Figure(figsize=(7, 4.2), layout="constrained")
    axes = figure.subplots()
    for solver, marker in zip(next(iter(results.values())), "osD^v", strict=True):
        points = [
            (players[game], _middle(solvers[solver]))
            for game, solvers in results.items()
            if solver in solvers and not any(run.failure for run in solvers[solver])
        ]
        width = 2.5 if solver == OURS else 1.2
        axes.loglog(*zip(*points, strict=True), marker=marker, label=solver, linewidth=width)
    axes.set_xticks(list(players.values()), [str(count) for count in players.values()])
    axes.xaxis.set_minor_formatter(NullFormatter())
    axes.set(xlabel="Players, with 3 actions each", ylabel="Seconds")
    axes.set_title("Near-zero-sum polymatrix games. Only ce-fp's answers are exact.")
    axes.grid(alpha=0.3)
    axes.legend(loc="lower right")
    figure.savefig(path, dpi=110)
