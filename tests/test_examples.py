import subprocess
import sys
from pathlib import Path

import pytest

EXAMPLES = sorted((Path(__file__).parents[1] / "examples").glob("*.py"))
EXPECTED = {
    "typed_research.py": [
        "chicken       welfare from 36/5 to 21/2, proven",
        "weakest link  welfare from 0 to 6, proven",
        "ragged table  no game: look at payoffs[0][1]",
    ],
}


def test_the_examples_are_found():
    assert set(EXPECTED) <= {path.name for path in EXAMPLES}


@pytest.mark.parametrize("path", EXAMPLES, ids=lambda path: path.name)
def test_an_example_runs_from_anywhere(path, tmp_path):
    run = subprocess.run(
        [sys.executable, "-X", "utf8", path], cwd=tmp_path, capture_output=True, encoding="utf-8"
    )
    assert (run.returncode, run.stderr) == (0, "")
    assert run.stdout.strip()
    assert set(EXPECTED.get(path.name, [])) <= set(run.stdout.splitlines())
