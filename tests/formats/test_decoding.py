"""Files as people save them give the same game as a clean one."""

import re

import pytest

from ce_fp import GameFormat, InvalidGame, read_game
from tests.formats.aids import GAME_SAMPLES, parsed, refusal, sample

NAMES = [path.name for path in GAME_SAMPLES]
ENCODINGS = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("name", NAMES)
def test_any_encoding_and_line_end(name):
    text = sample(name).replace("Port", "Café €")
    clean = parsed(text)
    saved = [(mark + text).encode(encoding) for encoding in ENCODINGS for mark in ("", "\ufeff")]
    ends = [text.replace("\n", end) for end in ("\r\n", "\r", "\r\r\n")]
    for content in (*saved, *ends, text.encode("cp1252"), text.rstrip(), f"\n\n{text}\x1a"):
        assert parsed(content) == clean


@pytest.mark.parametrize("name", NAMES)
def test_any_way_to_type_a_number(name):
    text = sample(name)
    typed = [re.sub(r"-(?=[0-9.])", dash, text) for dash in "\N{MINUS SIGN}\N{EN DASH}"]
    typed += [
        re.sub(r"(?<=[\s\[,(])(?<!NFG )([124])(?![\w./])(?!,?\n )", form, text)
        for form in (r"+\1", r"\g<1>0e-1")
    ]
    typed += [re.sub(r"(?<=[\s\[,(])(?<!NFG )([124])(?![\w./])(?!,?\n )", r"0.00\1e+3", text)]
    assert set(typed) != {text}
    assert {parsed(variant) for variant in typed} == {parsed(text)}


@pytest.mark.parametrize("name", NAMES)
def test_the_content_decides_the_format(name, tmp_path):
    for saved_as in (name.upper(), "game", "game.txt", "game.nfg.bak"):
        (tmp_path / saved_as).write_text(sample(name))
        assert read_game(tmp_path / saved_as).unwrap() == parsed(sample(name))


def test_the_extension_chooses_the_error(tmp_path):
    (tmp_path / "a.NFG").write_text("EFG 2 R")
    message = read_game(tmp_path / "a.NFG").failure().message
    assert message.endswith(
        "a.NFG: line 1, column 1: expected 'NFG' to begin an .nfg file, found 'EFG'"
    )


def test_a_given_format_is_obeyed():
    assert refusal(sample("stalls.agg"), format=GameFormat.NFG).found == "'#AGG'"
    assert refusal(sample("stalls.agg"), format="agg").place == "format"


@pytest.mark.parametrize(
    ("content", "place", "found"),
    [
        (b"", "", "an empty file"),
        (b"just words\n", "line 1", "'just words'"),
        (b"PK\x03\x04....", "", "save the sheet as CSV"),
        (b"\xef\xbb\xbfNFG\r\n1 \xff", "line 2, column 3", "0xFF"),
        (b'NFG 1 R\n"\x81"', "line 2, column 2", "0x81"),
        ("NFG 1".encode("utf-16")[:-1], "line 1, column 5", "0x31"),
        (b'NFG 1 R "a long title" \0', "line 1, column 24", "a zero byte"),
    ],
)
def test_what_is_not_text(content, place, found):
    error = refusal(content)
    assert isinstance(error, InvalidGame)
    assert error.place == place
    assert found in error.found


def test_a_stray_byte_does_not_spoil_the_other_labels():
    content = 'NFG 1 R "Fäbö ?" { "A" } { 1 } 0'.encode().replace(b"?", b"\xeb")
    assert parsed(content).labels.title == "Fäbö ë"
