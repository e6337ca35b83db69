"""Any input gives a verdict or a typed error, and input past a limit is refused unread."""

import json
import tracemalloc
from contextlib import suppress
from dataclasses import asdict
from pathlib import Path
from random import Random

import attrs
import pytest
from hypothesis import given
from hypothesis import strategies as st
from returns.result import Result

import ce_fp
from ce_fp._verifier.main import main
from ce_fp._verifier.read_nfg import read_nfg
from ce_fp._verifier.verdict import Limits, Refusal, TooLarge
from tests.verifier.documents import KINDS, certificate, game, random_game, traffic_light
from tests.verifier.running import judge

STORED = sorted((Path(__file__).parents[1] / "stored" / "certificates").glob("*.json"))
ODD = [None, True, -1, 0, 1, 2, 7, 10**30, 0.5, "", "x", "1/0", "-1", [], [[]], [0], {}, "\ud800"]
NFG = 'NFG 1 R "t" { "A" "B" } { { "u" "d" } 2 } "c" { { "" 3, 4 } { "o" .5 -1 } } 1 2 0 1'


def places(value):
    keys = (
        value if isinstance(value, dict) else range(len(value)) if isinstance(value, list) else ()
    )
    return [x for key in keys for x in [(value, key), *places(value[key])]]


def mutated(text, rng):
    document = json.loads(text)
    every = places(document)
    # Fields are few beside the entries of tables, and more can go wrong with them.
    fields = [(holder, key) for holder, key in every if isinstance(key, str)]
    holder, key = rng.choice(rng.choice([every, fields]))
    match rng.randrange(5):
        case 0:
            del holder[key]
        case 1:
            other, its_key = rng.choice(every)
            holder[key] = json.loads(json.dumps(other[its_key]))
        case _:
            holder[key] = rng.choice(ODD)
    return json.dumps(document)


def assert_handled(text):
    status, message = judge(text)
    assert message
    read = ce_fp.parse_certificate(text)
    assert isinstance(read, Result)
    if (whole := read.value_or(None)) is not None and status == 0:
        assert ce_fp.verify(whole).unwrap().findings == tuple(message.split("\n"))


@pytest.mark.parametrize("kind", KINDS)
@given(seed=st.integers(0, 10**9))
def test_mutated_games(kind, seed):
    document = random_game(kind, rng := Random(seed))
    text = json.dumps(certificate(document, {(0,) * len(document["actions"]): 1}))
    for _ in range(2):
        assert_handled(mutated(text, rng))


@pytest.mark.parametrize("path", STORED, ids=lambda path: path.stem)
@given(seed=st.integers(0, 10**9))
def test_mutated_certificates(path, seed):
    assert_handled(mutated(path.read_text(encoding="utf-8"), Random(seed)))


@st.composite
def spliced(draw, original):
    start = draw(st.integers(0, len(original)))
    end = draw(st.integers(start, min(start + 9, len(original))))
    return original[:start] + draw(st.binary(max_size=4)) + original[end:]


@given(st.binary() | spliced(json.dumps(traffic_light()).encode()))
def test_any_bytes_as_a_certificate(tmp_path_factory, content):
    path = tmp_path_factory.getbasetemp() / "any.json"
    path.write_bytes(content)
    accepted = ce_fp.verify(path).value_or(None) is not None
    assert main([str(path)]) in ((0,) if accepted else (0, 1, 2, 3))
    assert isinstance(ce_fp.parse_certificate(content), Result)


@given(spliced(NFG.encode()))
def test_any_bytes_as_nfg(content):
    with suppress(Refusal):
        assert len(read_nfg(content.decode("latin-1"), Limits()).actions) == 2


def test_the_limits_are_the_library_s():
    assert asdict(Limits()) == attrs.asdict(ce_fp.Limits())


def with_payoffs(*payoffs):
    document = certificate(game("normal-form", [len(payoffs)], payoffs=["X"]), {(0,): 1})
    return json.dumps(document).replace('"X"', f"[{', '.join(payoffs)}]")


PAST_A_LIMIT = {
    "exponent": (with_payoffs("1e999999999"), "exponent"),
    "negative exponent": (with_payoffs('"1e-999999999"'), "exponent"),
    "long exponent": (with_payoffs("1e" + "9" * 5000), "exponent"),
    "digits": (with_payoffs("7" * 1_000_001), "digits"),
    "many exponents": (with_payoffs(*["1e9999"] * 30_000), "digits"),
    "escaped exponents": (with_payoffs(*['"1\\u00659999"'] * 30_000), "digits"),
    "lists": ("[" * 100_000, "nesting"),
    "objects": ('{"a]":' * 100_000, "nesting"),
    "rows": (certificate(game("polymatrix", [10**12], edges=[]), {}), "rows"),
    "profiles": (certificate(game("normal-form", [10] * 12, payoffs=[[]] * 12), {}), "payoffs"),
    "coarse totals": (
        certificate(
            game("polymatrix", [10**6], edges=[]), {(a,): "1/200" for a in range(200)}, "cce"
        ),
        "payoffs",
    ),
    "count vectors": (certificate(game("symmetric", [40] * 40, payoffs=[]), {}), "payoffs"),
}


@pytest.mark.parametrize(("document", "limit"), PAST_A_LIMIT.values(), ids=PAST_A_LIMIT)
def test_input_past_a_limit_is_refused_without_a_large_allocation(document, limit):
    tracemalloc.start()
    try:
        status, message = judge(document)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert status == 3
    assert f"the limit '{limit}'" in message
    assert peak < 20_000_000


def test_an_nfg_header_past_the_limit():
    with pytest.raises(TooLarge, match="payoffs"):
        read_nfg('NFG 1 R "" { "" "" } { 1000000 1000000 } 1 2', Limits())


def test_limits_are_adjustable():
    assert judge(with_payoffs("1e20000", "0"))[0] == 3
    assert judge(with_payoffs("1e20000", "0"), exponent=20_000)[0] == 0
    for limit, needed in ("rows", 4), ("payoffs", 8), ("nesting", 5), ("digits", 3):
        assert judge(traffic_light(), **{limit: needed})[0] == 0
        assert judge(traffic_light(), **{limit: needed - 1})[0] == 3
    graph = random_game("action-graph", Random(0))
    assert judge(certificate(graph, {}), configurations=1)[0] == 3
    assert judge("[" * 5000 + "]" * 5000, nesting=5000)[0] == 2


def test_a_mixture_past_the_enumeration_limit_gets_no_verdict():
    zeros = [[[0] * 3] * 3] * 3
    document = certificate(game("normal-form", [3] * 3, payoffs=[zeros] * 3), {})
    del document["distribution"]
    document["mixture"] = [{"strategies": [["1/3"] * 3] * 3, "probability": "1"}]
    assert judge(document | {"worst_violation": "0"}, enumeration=9)[0] == 0
    assert judge(document | {"worst_violation": "0"}, enumeration=8)[0] == 3


def test_brackets_in_labels_are_not_nesting():
    document = traffic_light()
    document["game"]["title"] = '\\"' + "[{" * 200 + "\\"
    assert judge(document)[0] == 0
