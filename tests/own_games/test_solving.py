from fractions import Fraction

import pytest
from hypothesis import given, settings
from returns.pipeline import is_successful

from ce_fp import (
    Auto,
    BrokenGame,
    Budget,
    Concept,
    Ellipsoid,
    Maximin,
    MaxWelfare,
    MinWelfare,
    ProductEllipsoid,
    ProvenOptimal,
    Rule,
    Weighted,
    check,
    check_laws,
    normal_form,
    replay,
    solve,
    strategies,
    verify,
)
from tests.brute_force import all_profiles, assert_equilibrium, column, expectation, slacks
from tests.own_games.classes import BREACHES, Disguised, Drifting, Lamp, WrongShortcut, lamp_utility

PURE_METHODS = [Auto(), Auto(pure_search=False), Ellipsoid(), Ellipsoid(rule=Rule.FIRST)]
METHODS = [*PURE_METHODS, ProductEllipsoid()]
OBJECTIVES = [MaxWelfare(), MinWelfare(), Weighted([1, -2, "1/3"]), Maximin()]
# A loop would end as BudgetExhausted, which fails the test rather than hanging it.
BUDGET = Budget(steps=20_000)

TWO = range(2)
LAMP_TABLE = normal_form(
    [[[[lamp_utility(p, (a, b, c)) for c in TWO] for b in TWO] for a in TWO] for p in range(3)]
).unwrap()


@pytest.mark.parametrize("concept", Concept)
@pytest.mark.parametrize("method", PURE_METHODS, ids=repr)
def test_an_own_class_solves_and_is_checked_in_process(method, concept):
    solution = solve(Lamp(), method=method, concept=concept, trace=True).unwrap()
    assert_equilibrium(LAMP_TABLE, solution.distribution, concept is Concept.CCE)
    assert check(Lamp(), solution.distribution, concept=concept).unwrap().is_equilibrium
    assert replay(solution).unwrap() == len(solution.trace.steps)
    verify(solution).unwrap()


@pytest.mark.parametrize("concept", Concept)
def test_product_cuts_report_an_own_class_exactly(concept):
    solution = solve(Lamp(), method=ProductEllipsoid(), concept=concept).unwrap()
    flat = {
        s: sum(w * expectation(x, s.__eq__) for x, w in solution.mixture.components)
        for s in all_profiles([2] * 3)
    }
    worst = min(slacks([2] * 3, lamp_utility, flat, concept is Concept.CCE))
    assert solution.worst_violation == max(-worst, 0)


@pytest.mark.parametrize("concept", Concept)
@pytest.mark.parametrize("method", [Auto(), Ellipsoid()], ids=repr)
@pytest.mark.parametrize("objective", OBJECTIVES, ids=repr)
def test_an_own_class_reaches_the_optimum_of_its_table(objective, method, concept):
    own = solve(Lamp(), method=method, objective=objective, concept=concept).unwrap()
    table = solve(LAMP_TABLE, objective=objective, concept=concept).unwrap()
    assert_equilibrium(LAMP_TABLE, own.distribution, concept is Concept.CCE)
    assert isinstance(own.optimality, ProvenOptimal)
    assert own.optimality.value == table.optimality.value


@settings(max_examples=25)
@given(strategies.games(max_players=3))
def test_any_game_solves_through_the_protocol_alone(game):
    solution = solve(Disguised(game), method=Auto(pure_search=False)).unwrap()
    assert_equilibrium(game, solution.distribution)


def test_an_own_class_is_never_expanded():
    counter = Drifting(20, honest=10**9)
    solution = solve(counter).unwrap()
    assert next(counter.calls) < 2**20
    assert min(slacks([2] * 20, lamp_utility, solution.distribution)) >= 0


def test_a_wrong_distribution_gets_its_exact_slacks():
    audit = check(Lamp(), {(0, 0, 0): 1}).unwrap()
    assert [slack for _, slack in audit.slacks] == column([2] * 3, lamp_utility, (0, 0, 0))
    assert audit.epsilon == Fraction(5, 3)


@pytest.mark.parametrize("broken", BREACHES)
def test_a_broken_class_is_a_typed_error_everywhere(broken):
    results = [
        *(solve(broken(), method=method, budget=BUDGET) for method in METHODS),
        solve(broken(), objective=MaxWelfare(), budget=BUDGET),
        check(broken(), {(0, 0, 0): 1}),
    ]
    for result in results:
        assert isinstance(result.failure(), BrokenGame)


@pytest.mark.parametrize("method", METHODS, ids=repr)
def test_a_class_that_breaks_in_the_middle_of_a_run_is_a_typed_error(method):
    counter = Drifting(honest=10**9)
    solve(counter, method=method).unwrap()
    calls = next(counter.calls)
    for eighth in range(1, 8):
        result = solve(Drifting(honest=calls * eighth // 8), method=method, budget=BUDGET)
        assert isinstance(result.failure(), BrokenGame)


@pytest.mark.parametrize("method", PURE_METHODS, ids=repr)
def test_a_breach_that_the_first_check_misses_gives_no_loop_and_no_false_answer(method):
    game = WrongShortcut(4)
    assert check(game, {(0, 0, 0, 0): 1}).unwrap()
    assert isinstance(check_laws(game).failure(), BrokenGame)
    result = solve(game, method=method, budget=BUDGET)
    if isinstance(method, Ellipsoid):
        assert "Algorithm 1's invariant" in result.failure().message
    elif is_successful(result):
        # The default method may get by on pure profiles, and is then right about their payoffs.
        distribution = result.unwrap().distribution
        assert min(slacks([2] * 4, lambda p, s: -lamp_utility(p, s), distribution)) >= 0
    else:
        assert isinstance(result.failure(), BrokenGame)
