"""What only a real process shows: signals, pipes, terminals and the hard stop."""

import json
import os
import signal
import subprocess
import sys
from contextlib import contextmanager, suppress
from pathlib import Path
from subprocess import PIPE

import pytest

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="POSIX signals and pipes")

CE_FP = [sys.executable, "-m", "ce_fp"]
PATIENCE = 120

# The reader is replaced by a call that holds the GIL for ever. It first names its process.
STUCK = """
import os, sys
from ce_fp._cli.commands import inputs
from ce_fp._cli.main import main

real = inputs.read_game

def read_game(path, **options):
    if path == "stuck":
        with open("pid", "w") as pipe:
            pipe.write(str(os.getpid()))
        sum(range(10**18))
    return real(path, **options)

inputs.read_game = read_game
sys.exit(main())
"""


@contextmanager
def started(command, **streams):
    def as_from_a_terminal():
        signal.signal(signal.SIGINT, signal.SIG_DFL)

    streams = {"stdout": PIPE, "stderr": PIPE, **streams}
    with subprocess.Popen(
        command, start_new_session=True, preexec_fn=as_from_a_terminal, text=True, **streams
    ) as process:
        try:
            yield process
        finally:
            with suppress(ProcessLookupError, PermissionError):
                os.killpg(process.pid, signal.SIGKILL)


@contextmanager
def stuck(words, **streams):
    """The process, and its worker's id once that is stuck."""
    os.mkfifo("pid")
    with started([sys.executable, "-c", STUCK, *words.split()], **streams) as process:
        yield process, int(Path("pid").read_text())
    os.unlink("pid")


def finished(process, given=None):
    """A worker shares standard error, so this returns only when none is left."""
    out, err = process.communicate(given, timeout=PATIENCE)
    return process.returncode, out, err


def test_the_time_limit_ends_a_call_that_holds_the_gil():
    with stuck("solve stuck chicken.json --time-limit 2 --json") as (process, _):
        status, out, err = finished(process)
    first, second = map(json.loads, out.splitlines())
    assert (status, first["status"], second["status"]) == (3, 3, 0)
    assert err.startswith("ce-fp: stuck: the budget of 2 seconds ran out in the stage 'reading'")


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGKILL"])
def test_a_signal_leaves_no_traceback_draft_or_orphan(name):
    if name == "SIGKILL" and sys.platform != "linux":
        pytest.skip("elsewhere an orphan ends only once its call returns")
    number = getattr(signal, name)
    Path("c.json").write_text("older")
    with stuck("solve stuck -o c.json") as (process, _):
        (os.killpg if name == "SIGINT" else os.kill)(process.pid, number)
        assert finished(process) == (-number, "", "")
    assert Path("c.json").read_text() == "older"
    assert sorted(os.listdir()) == ["c.json", "chicken.json", "pennies.nfg"]


def test_a_signal_in_mid_write_leaves_the_older_file():
    script = (
        "import os, signal, sys; from ce_fp._cli.main import main;"
        "os.fsync = lambda _: signal.raise_signal(signal.SIGTERM); sys.exit(main())"
    )
    Path("c.json").write_text("older")
    with started([sys.executable, "-c", script, "solve", "chicken.json", "-oc.json"]) as process:
        assert finished(process) == (-signal.SIGTERM, "", "")
    assert Path("c.json").read_text() == "older"
    assert len(os.listdir()) == 3


def test_jobs_keep_their_order_and_outlive_a_killed_worker():
    with stuck("solve stuck chicken.json pennies.nfg --jobs 2 --json") as (process, worker):
        os.kill(worker, signal.SIGKILL)
        status, out, err = finished(process)
    results = [(r["file"], r["status"]) for r in map(json.loads, out.splitlines())]
    assert results == [("stuck", 3), ("chicken.json", 0), ("pennies.nfg", 0)]
    assert status == 3
    assert "signal 9" in err


def test_a_spawned_worker_gives_the_same_certificate(run):
    import highspy  # noqa: F401  With HiGHS loaded workers are spawned, as they are on Windows.

    assert run("solve pennies.nfg -o - --time-limit 100").out == run("solve pennies.nfg -o -").out


def test_standard_input_and_other_pipes_are_read():
    read, write = os.pipe()
    os.write(write, b"Dare,Swerve,1\n")
    os.close(write)
    command = [*CE_FP, "check", "-", f"/dev/fd/{read}", "--json"]
    with started(command, stdin=PIPE, pass_fds=[read]) as process:
        status, out, err = finished(process, Path("chicken.json").read_text())
    os.close(read)
    assert (status, json.loads(out)["payoffs"], err) == (0, ["7", "2"], "")


def test_a_closed_standard_input_is_empty():
    with started(["sh", "-c", 'exec "$@" <&-', "sh", *CE_FP, "solve", "-"]) as process:
        status, _, err = finished(process)
    assert status == 2
    assert err.startswith("ce-fp: standard input: ")


def test_a_closed_pipe_is_silent_and_costs_no_file(run):
    read, write = os.pipe()
    os.close(read)
    with started([*CE_FP, "solve", "chicken.json", "-o", "c.json"], stdout=write) as process:
        assert finished(process) == (141, None, "")
    os.close(write)
    run("verify c.json")


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="no /dev/full")
def test_a_full_standard_output_gives_one_message():
    with open("/dev/full", "w") as full, started([*CE_FP, "--help"], stdout=full) as process:
        message = "ce-fp: standard output: cannot write: No space left on device\n"
        assert finished(process) == (2, None, message)


def test_a_terminal_shows_progress_until_ctrl_c_wipes_it():
    ours, theirs = os.openpty()
    with stuck("solve stuck", stderr=theirs) as (process, _):
        os.close(theirs)
        shown = b""
        while b"reading" not in shown:
            shown += os.read(ours, 1000)
        process.send_signal(signal.SIGINT)
        with suppress(OSError):
            while more := os.read(ours, 1000):
                shown += more
    os.close(ours)
    *_, last, blank, after = shown.split(b"\r")
    assert b"\n" not in shown
    assert (blank, after) == (b" " * len(last), b"")
