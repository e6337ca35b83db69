"""Run ce-fp beside the baselines, verify every answer, and print the tables in Markdown."""

import argparse
import platform
import sys
from collections.abc import Iterable, Mapping
from itertools import product
from os import cpu_count
from pathlib import Path

import ce_fp
from benchmarks import report
from benchmarks.cases import OUR_CAP, OURS, SPIEL, SUITES, Case, file_game
from benchmarks.measure import Maker, Ours, Run, Solver, measure
from benchmarks.processes import process_table

_NAMES = {
    "expanded_lp": "expanded LP",
    "open_spiel": "OpenSpiel",
    "regret_matching": "regret matching",
    "column_generation": "plain column generation",
}


def _side_by_side(
    name: str, games: Iterable[Maker], solvers: Mapping[str, tuple[Solver, float]]
) -> dict[str, list[Run]]:
    """Game by game, so that a slow spell of the machine falls on every solver alike."""
    runs: dict[str, list[Run]] = {label: [] for label in solvers}
    for game, (label, (solver, cap)) in product(games, solvers.items()):
        runs[label].append(run := measure(game, solver, cap))
        print(f"{name}, {label}: {run.failure or report.duration(run.seconds)}", file=sys.stderr)
    return runs


def _suite(cases: Iterable[Case], seeds: int, *, growing: bool) -> report.Results:
    """In a `growing` suite, a baseline that fails at one size is not tried at the next."""
    results, beaten = {}, set[str]()
    for case in cases:
        named = {_NAMES[r] if isinstance(r, str) else "heuristic": r for r in case.rivals}
        rivals = {label: (rival, case.cap) for label, rival in named.items() if label not in beaten}
        games = [case.game(seed) for seed in range(min(seeds, case.most_seeds))]
        runs = _side_by_side(case.name, games, {report.OURS: (case.ours, OUR_CAP), **rivals})
        if growing:
            beaten |= {label for label in rivals if any(run.failure for run in runs[label])}
        results[case.name] = runs
    return results


def _files(folder: Path) -> report.Results:
    solvers: dict[str, Solver] = {
        report.OURS: OURS,
        "ce-fp, maximum welfare": Ours(objective=ce_fp.MaxWelfare()),
        "ce-fp, ellipsoid": Ours(ce_fp.Ellipsoid()),
        _NAMES[SPIEL]: SPIEL,
    }
    capped = {label: (solver, 30.0) for label, solver in solvers.items()}
    return {
        path.name: _side_by_side(path.name, [file_game(path)], capped)
        for path in sorted(folder.iterdir())
        if path.suffix in (".nfg", ".agg", ".bagg")
    }


def _print_suite(name: str, results: report.Results, plot: Path | None) -> None:
    if name == "files":
        print(report.files_summary(results))
    elif name == "heuristic":
        print(report.heuristic_table(results))
    else:
        print(report.own_table(results))
        if any(len(solvers) > 1 for solvers in results.values()):
            print(f"\n{report.rival_table(results)}")
    if name == "players" and plot:
        report.plot(results, {case.name: case.players for case in SUITES[name]}, plot)


def main() -> int:
    every = [*SUITES, "files", "processes"]
    parser = argparse.ArgumentParser(prog="python -m benchmarks", description=__doc__)
    parser.add_argument("--suites", nargs="+", choices=every, default=every)
    parser.add_argument("--seeds", type=int, default=5)
    parser.add_argument(
        "--games", type=Path, help="a folder of Gambit files, for the suite 'files'"
    )
    parser.add_argument("--plot", type=Path, help="where to save the plot of the suite 'players'")
    options = parser.parse_args()
    print(f"Python {platform.python_version()}, {platform.machine()}, {cpu_count()} cores")
    failed = False
    for name in options.suites:
        print(f"\n## {name}\n", flush=True)
        if name == "processes":
            print(process_table(options.seeds))
        elif name == "files" and options.games is None:
            print("Skipped: no --games folder was given.")
        else:
            results = (
                _files(options.games)
                if name == "files"
                else _suite(SUITES[name], options.seeds, growing=name == "players")
            )
            _print_suite(name, results, options.plot)
            runs = (run for solvers in results.values() for own in solvers.values() for run in own)
            failed |= any(run.failure == "REJECTED" for run in runs)
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
