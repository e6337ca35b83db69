"""From parsed arguments to jobs, with every check that needs no input to be read."""

from argparse import Namespace
from collections.abc import Sequence
from pathlib import PurePath
from typing import Final

from ce_fp._cli.destinations import (
    in_folder,
    is_stdout,
    make_folder,
    names_folder,
    require_writable,
)
from ce_fp._cli.grammar.basics import UsageError
from ce_fp._cli.grammar.solving import settle_solve
from ce_fp._cli.jobs import STREAM, Job

_INPUTS: Final = ("certificate", "game", "distribution", "mark")
_ENDINGS: Final = {"certificate": ".certificate.json", "distribution": ".distribution.csv"}


def inputs_of(options: Namespace) -> list[str]:
    """The files that are read, the main one first."""
    if options.command == "solve":
        return list(options.games)
    return [path for name in _INPUTS if (path := getattr(options, name, None)) is not None]


def jobs_for(options: Namespace) -> list[Job]:
    inputs = inputs_of(options)
    if options.command == "solve":
        options = settle_solve(options)
    if inputs.count(STREAM) > 1:
        raise UsageError("expected standard input (-) for one file at most, found it twice")
    jobs = _solving(options) if options.command == "solve" else [_single(options, inputs)]
    outputs = [path for job in jobs for path in job.outputs.values()]
    if options.json and any(map(is_stdout, outputs)):
        raise UsageError("expected -o FILE, since --json needs standard output for itself")
    require_writable(outputs, inputs)
    return jobs


def _single(options: Namespace, inputs: Sequence[str]) -> Job:
    output: str | None = getattr(options, "output", None)
    if options.command == "convert":
        if output is not None and options.target is not None:
            raise UsageError("expected one output, found both OUTPUT and -o")
        output = output or options.target or STREAM
    if options.command == "generate" and options.name is not None:
        output = output or STREAM
    return Job(options, inputs[0] if inputs else "", {"output": output} if output else {})


def _solving(options: Namespace) -> list[Job]:
    games: list[str] = options.games
    asked = {"certificate": options.output, "distribution": options.distribution}
    paths = {kind: _spread(path, games, _ENDINGS[kind]) for kind, path in asked.items() if path}
    # Each job travels to its worker, and need not take every other game's name along.
    shared = Namespace(**{**vars(options), "games": None})
    return [
        Job(shared, game, {kind: own[index] for kind, own in paths.items()})
        for index, game in enumerate(games)
    ]


def _spread(path: str, games: Sequence[str], ending: str) -> list[str]:
    if not names_folder(path):
        if len(games) == 1:
            return [path]
        if is_stdout(path) or PurePath(path).suffix.lower() in (".json", ".csv", ".tsv"):
            raise UsageError(f"expected a directory for {len(games)} games' files, found {path!r}")
    make_folder(path)
    return in_folder(path, games, ending)
