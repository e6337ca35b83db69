import os
import sys
from pathlib import Path

import pytest

from ce_fp._cli.commands import solve as solve_command


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("", "expected a command"),
        ("solv x", "invalid choice"),
        ("solve", "GAME"),
        ("solve chicken.json --vert", "unknown argument '--vert'"),
        ("solve chicken.json --time-limit nan", "seconds"),
        ("solve chicken.json --jobs 0", "from 1 up"),
        ("solve chicken.json --limit size=1", "file_bytes"),
        ("solve chicken.json --limit rows=1,5", "whole number"),
        ("solve chicken.json --output=", "a file's name"),
        ("solve chicken.json --paper", "--paper needs --method ellipsoid"),
        ("solve chicken.json --method ellipsoid --seed 0", "--seed needs --method auto"),
        ("solve chicken.json --method product-ellipsoid --vertex", "--vertex needs"),
        ("solve chicken.json --objective weighted", "needs --weights"),
        ("solve chicken.json --objective maximin --weights 1,1", "needs --objective weighted"),
        ("solve chicken.json --weights 1,2,3", "expected 2 weights"),
        ("solve chicken.json --weights 1,1/0", "denominator is zero"),
        ("solve - -", "standard input"),
        ("solve chicken.json pennies.nfg -o c.json", "a directory"),
        ("solve chicken.json -o x --distribution ./x", "separate file"),
        ("solve .", "cannot read"),
        ("verify chicken.json", "chicken.json"),
        ("convert chicken.json a.json -o b.json", "one output"),
        ("convert chicken.json a.xlsx", "--to FORMAT"),
        ("generate chiken", "did you mean chicken?"),
        ("generate chicken --players 3", "no size and no seed"),
        ("generate sparse --players 3", "--actions N"),
        ("generate -o g.json", "NAME"),
        ("plot region chicken.json", "-o"),
        ("plot region chicken.json --players 0 2 -o r.png", "--players: expected two different"),
        ("plot region chicken.json -o r.gif", ".png"),
    ],
)
def test_bad_usage(run, words, cause):
    ran = run(words, status=2)
    assert cause in ran.err
    assert not ran.out
    assert sorted(os.listdir()) == ["chicken.json", "pennies.nfg"]


def test_errors_are_json_too(run):
    assert run("solve --json", status=2).json["error"]["type"] == "Usage"
    assert run("solve chicken.json --json -o -", status=2).json["status"] == 2
    error = run("solve chicken.json --json --limit rows=3", status=3).json["error"]
    assert (error["type"], error["limit"], error["allowed"]) == ("LimitExceeded", "rows", 3)
    assert error["message"].startswith("chicken.json: ")


def test_a_spent_budget_leaves_the_older_output(run):
    Path("c.json").write_text("older")
    assert "1 steps" in run("solve pennies.nfg --max-steps 1 -o c.json", status=3).err
    assert Path("c.json").read_text() == "older"


@pytest.fixture
def unsolvable(monkeypatch):
    monkeypatch.setattr(solve_command, "run", lambda *_: pytest.fail("the work began"))


@pytest.mark.usefixtures("unsolvable")
@pytest.mark.parametrize(
    "output", ["nowhere/c.json", "pennies.nfg/c.json", "pennies.nfg/", "x" * 300, "./chicken.json"]
)
def test_a_hopeless_output_is_refused_before_the_work(run, output):
    assert output in run("solve chicken.json -o", output, status=2).err


@pytest.mark.skipif(sys.platform == "win32", reason="links need privileges")
@pytest.mark.parametrize("link", [os.link, os.symlink])
def test_an_input_is_not_overwritten_through_a_link(run, link):
    link("chicken.json", "other.json")
    for words in "solve chicken.json -o other.json", "convert other.json chicken.json":
        assert "overwrites no input" in run(words, status=2).err


@pytest.mark.skipif(sys.platform == "win32" or os.geteuid() == 0, reason="modes must bind")
@pytest.mark.usefixtures("unsolvable")
def test_read_only_outputs_are_refused(run):
    Path("locked").mkdir(0o555)
    Path("kept.json").touch(0o444)
    for output in "locked/c.json", "kept.json":
        assert "Permission denied" in run("solve chicken.json -o", output, status=2).err


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no /dev/full")
def test_a_full_disk(run):
    assert "No space left" in run("solve chicken.json -o /dev/full", status=2).err


@pytest.mark.parametrize("fault", [MemoryError(), ZeroDivisionError("oops")])
def test_a_fault_is_no_verdict_and_sinks_no_other_game(run, monkeypatch, fault):
    real = solve_command.run

    def faulty(job, watch):
        if job.subject == "chicken.json":
            raise fault
        return real(job, watch)

    monkeypatch.delenv("CE_FP_TRACEBACK")
    monkeypatch.setattr(solve_command, "run", faulty)
    assert "Solved 1 of 2 games." in run("solve chicken.json pennies.nfg", status=3).out
