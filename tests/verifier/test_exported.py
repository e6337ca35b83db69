"""The zipapp, run as its users run it."""

import ast
import json
import os
import signal
import subprocess
import sys
from zipfile import ZipFile

import pytest

import ce_fp
from ce_fp._verifier.main import main
from tests.public_games import public_games
from tests.verifier.documents import certificate, chicken, traffic_light

posix = pytest.mark.skipif(os.name != "posix", reason="needs pipes and signals")


@pytest.fixture(scope="module")
def command(tmp_path_factory):
    path = ce_fp.export_verifier(tmp_path_factory.mktemp("exported") / "verifier.pyz").unwrap()
    return [sys.executable, "-I", "-S", str(path)]


def run(command, *arguments, **options):
    options = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True} | options
    return subprocess.run([*command, *map(str, arguments)], check=False, timeout=120, **options)


def saved(path, document):
    path.write_text(json.dumps(document))
    return path


def test_it_is_source_that_imports_only_the_standard_library(command, tmp_path):
    with ZipFile(command[-1]) as archive:
        assert {member.date_time for member in archive.infolist()} == {(1980, 1, 1, 0, 0, 0)}
        sources = {name: archive.read(name) for name in archive.namelist()}
    assert "verifier/check.py" in sources
    for name, source in sources.items():
        assert name.endswith(".py")
        for node in ast.walk(ast.parse(source)):
            if isinstance(node, ast.ImportFrom) and name != "__main__.py":
                assert node.level == 1 or node.module.split(".")[0] in sys.stdlib_module_names
                assert node.level <= 1
            elif isinstance(node, ast.Import):
                assert {alias.name.split(".")[0] for alias in node.names} <= sys.stdlib_module_names
    with open(command[-1], "rb") as first:
        assert ce_fp.export_verifier(tmp_path / "again.pyz").unwrap().read_bytes() == first.read()


@pytest.mark.parametrize("path", public_games())
def test_it_accepts_a_certificate_of_every_public_game(command, path, tmp_path):
    solution = ce_fp.read_game(path).bind(ce_fp.solve).unwrap()
    written = ce_fp.write_certificate(solution, tmp_path / "certificate.json").unwrap()
    done = run(command, written, *(["--game", path] if path.suffix == ".nfg" else []))
    assert (done.returncode, done.stderr) == (0, "")
    assert done.stdout.startswith("Verified: an exact correlated equilibrium")
    assert ce_fp.verify(written, game=path).unwrap().payoffs == solution.payoffs


def test_exit_statuses(command, tmp_path):
    good = saved(tmp_path / "good.json", traffic_light())
    wrong = saved(tmp_path / "wrong.json", certificate(chicken(), {(1, 1): 1}))
    other = saved(tmp_path / "other.json", chicken() | {"payoffs": [[[0, 0], [0, 0]]] * 2})
    (graph := tmp_path / "game.agg").write_text("#AGG\n")
    for arguments, status, text in [
        ([good, "--game", saved(tmp_path / "game.json", chicken())], 0, "is the given game"),
        (["--help"], 0, "file_bytes=1000000000"),
        ([wrong], 1, "wrong.json: not a correlated equilibrium: player 0 ('Row') gains 2"),
        ([good, "--game", other], 1, "another game"),
        ([good, "--game", graph], 2, "game.agg: line 1: expected a game in JSON or .nfg"),
        ([other], 2, "other.json: format: expected 'ce-fp-certificate', found 'ce-fp-game'"),
        ([tmp_path / "absent.json"], 2, "absent.json: No such file"),
        ([tmp_path], 2, str(tmp_path)),
        ([], 2, "usage"),
        ([good, "--limit", "speed=1"], 2, "expected one of file_bytes"),
        ([good, "--limit", "file-bytes=10"], 3, "the limit 'file_bytes' is 10"),
    ]:
        done = run(command, *arguments)
        assert done.returncode == status
        assert text in (done.stderr if status else done.stdout)
        assert not (done.stdout if status else done.stderr)
        assert "Traceback" not in done.stderr


@posix
@pytest.mark.parametrize("profile", [(0, 1), (1, 1), None])
def test_a_closed_pipe_keeps_the_verdict(command, tmp_path, profile):
    path = saved(tmp_path / "c.json", certificate(chicken(), {profile or (0, 0): 1}))
    reading, writing = os.pipe()
    os.close(reading)
    stream = "stderr" if profile == (1, 1) else "stdout"
    done = run(command, path if profile else "--help", **{stream: writing})
    os.close(writing)
    assert done.returncode == (profile == (1, 1))
    assert not done.stdout
    assert not done.stderr


@posix
def test_ctrl_c_leaves_no_traceback(command, tmp_path):
    os.mkfifo(slow := tmp_path / "slow.json")
    with (
        subprocess.Popen(
            [*command, slow],
            stderr=subprocess.PIPE,
            preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
        ) as process,
        open(slow, "w"),  # returns once the verifier has opened the other end
    ):
        process.send_signal(signal.SIGINT)
    assert process.returncode == 130


def test_a_label_that_the_terminal_cannot_encode(command, tmp_path):
    document = certificate(chicken() | {"players": ["Zoë", "明"]}, {(1, 1): 1})
    arguments = [command[0], "-S", command[-1], saved(tmp_path / "c.json", document)]
    done = run(arguments, env=os.environ | {"PYTHONIOENCODING": "ascii"})
    assert done.returncode == 1
    assert "Zo\\xeb" in done.stderr


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_files_as_people_save_them(encoding, line_end, tmp_path, capsys):
    payoffs = [[[6, 2], ["SEVEN", "MINUS"]], [[6, 7], [2, "–1"]]]
    document = certificate(chicken() | {"players": ["Zoë", "B"], "payoffs": payoffs}, {(1, 1): 1})
    text = json.dumps(document, indent=1, ensure_ascii=False).replace("\n", line_end)
    text = text.replace('"SEVEN"', "+0.7e+1").replace('"MINUS"', "–3")
    (path := tmp_path / "SAVED").write_bytes(text.encode(encoding))
    cause = "player 0 ('Zoë') gains 5 in"
    assert main([str(path)]) == 1
    assert cause in capsys.readouterr().err
    assert cause in ce_fp.verify(path).failure().message
    assert cause in ce_fp.read_certificate(path).bind(ce_fp.verify).failure().message
