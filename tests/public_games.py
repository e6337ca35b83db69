"""The Gambit project's sample games, which are kept outside this repository."""

import json
from pathlib import Path

import pytest

FOLDER = Path(__file__).resolve().parents[2] / "shared" / "games"


def public_games(*suffixes):
    """Parameters for `pytest.mark.parametrize`, or one skip where the folder is absent."""
    if not FOLDER.is_dir():
        reason = "the public sample games are not in ../shared/games"
        return [pytest.param(None, marks=pytest.mark.skip(reason=reason))]
    wanted = suffixes or (".nfg", ".agg", ".bagg")
    return [pytest.param(p, id=p.name) for p in sorted(FOLDER.iterdir()) if p.suffix in wanted]


def expected(path):
    return json.loads((FOLDER / "expected.json").read_text())[path.name]
