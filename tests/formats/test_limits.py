"""Input past a limit is refused before any large allocation."""

import tracemalloc

import pytest

from ce_fp import LimitExceeded, Limits, read_game
from tests.formats.aids import GAME_SAMPLES, parsed, refusal, sample


def in_every_format(numbers):
    """One-player games with these payoffs."""
    count, rows = len(numbers), list(enumerate(numbers))
    nfg = f'NFG 1 R "" {{ "A" }} {{ {count} }} '
    outcomes = " ".join(f'{{ "" {number} }}' for number in numbers)
    head = f'{{"format": "ce-fp-game", "version": 1, "kind": "normal-form", "actions": [{count}]'
    mapping = " ".join(f"[{k}] {number}" for k, number in rows)
    return {
        "nfg": nfg + " ".join(numbers),
        "outcomes": f"{nfg}{{ {outcomes} }} " + " ".join(str(k + 1) for k, _ in rows),
        "json": f'{head}, "payoffs": [[{", ".join(numbers)}]]}}',
        "strings": head + ', "payoffs": [["' + '", "'.join(numbers) + '"]]}',
        "csv": "A,u\n" + "\n".join(f"a{k},{number}" for k, number in rows),
        "agg": f"#AGG 1 1 0 1 0 1 0 1 {count} {mapping}\n",
    }


def frugal_refusal(text, **options):
    tracemalloc.start()
    try:
        error = refusal(text, **options)
        assert tracemalloc.get_traced_memory()[1] < 40_000_000
    finally:
        tracemalloc.stop()
    assert isinstance(error, LimitExceeded), error
    return error


@pytest.mark.parametrize("format", in_every_format(["0"]))
@pytest.mark.parametrize(
    ("numbers", "limit"),
    [
        (["1", "1e999999999"], "exponent"),
        (["1", "1e-" + "9" * 5000], "exponent"),
        (["1", "9" * 1_000_001], "digits"),
        (["1e9999"] * 3000, "digits"),
        (["1"] * 3000 + ["1e-9999"], "digits"),
    ],
    ids=["exponent", "long exponent", "digits", "many exponents", "one denominator for all"],
)
def test_huge_numbers(format, numbers, limit):
    text = in_every_format(numbers)[format]
    assert frugal_refusal(text, limits=Limits(rows=10**8)).limit == limit


@pytest.mark.parametrize("format", in_every_format(["0"]))
def test_limits_on_numbers_can_be_raised_and_lowered(format):
    text = in_every_format(["1", "1e20000"])[format]
    assert parsed(text, limits=Limits(exponent=20_000)).actions
    many = in_every_format(["123456e12"] * 100)[format]
    assert refusal(many, limits=Limits(exponent=11)).limit == "exponent"
    assert refusal(many, limits=Limits(digits=8)).limit == "digits"


HEAD = '{"format": "ce-fp-game", "version": 1, "kind": '


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ('NFG 1 R "" {' + ' ""' * 12 + "} {" + " 10" * 12 + "} 1 2", "payoffs"),
        ('NFG 1 R "" {' + ' ""' * 12 + "} {" + " 10" * 12 + "} {} 0", "payoffs"),
        ('NFG 1 R "" { "" "" } { 1000000 1000000 }', "rows"),
        (HEAD + '"normal-form", "actions": [100, 100, 100, 100, 100], "payoffs": []}', "payoffs"),
        (HEAD + '"polymatrix", "actions": [1000000000000], "edges": []}', "rows"),
        (HEAD + "[" * 100_000, "nesting"),
        ("[" * 100_000 + "]" * 100_000, "nesting"),
        ('{"a":' * 100_000, "nesting"),
        ('NFG 1 R "" { "" "" } { 300 300 } { { "" 1e-9999 0 } }' + " 1" * 90_000, "digits"),
        ("#AGG 1 1000000 0 1000000", "rows"),
    ],
    ids=lambda value: value[-20:],
)
def test_huge_claims(text, limit):
    assert frugal_refusal(text).limit == limit


def test_brackets_in_strings_are_not_nesting():
    title = "[" * 200 + '\\"' + "{" * 200 + "\\\\"
    text = sample("game-normal-form.json").replace("Harbour fees", title)
    assert parsed(text, limits=Limits(nesting=4)).labels.title.endswith("{\\")
    assert refusal(text, limits=Limits(nesting=3)).place == "line 8, column 15"


def test_nesting_past_what_python_can_follow_is_an_error_value():
    assert "too deeply" in refusal("[" * 500_000, limits=Limits(nesting=10**6)).found


def test_an_action_graph_with_too_many_configurations():
    everyone = " ".join(map(str, range(12)))
    text = f"#AGG 40 12 0 {'12 ' * 40} {f'{everyone} ' * 40} {f'12 {everyone} ' * 12} 0 1 2 3\n"
    assert frugal_refusal(text, limits=Limits(configurations=20_000)).limit == "configurations"


@pytest.mark.parametrize("path", GAME_SAMPLES, ids=lambda path: path.name)
@pytest.mark.parametrize("limit", ["file_bytes", "rows", "payoffs"])
def test_every_reader_obeys_the_limits_on_size(path, limit):
    error = read_game(path, limits=Limits(**{limit: 1})).failure()
    assert error.limit == limit
    assert error.place.startswith(str(path))
