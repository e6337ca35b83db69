"""Every method and both concepts on every representation, checked against the definitions."""

from functools import cache

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import ce_fp
from tests.aggregate_games.definitions import CASES
from tests.brute_force import all_profiles, expectation, slacks

few = settings(max_examples=max(1, settings().max_examples // 8))
every_case = pytest.mark.parametrize("name", CASES)
both_concepts = pytest.mark.parametrize("concept", ce_fp.Concept)


@every_case
@both_concepts
@pytest.mark.parametrize("method", [ce_fp.Auto(), ce_fp.Ellipsoid()], ids=["auto", "ellipsoid"])
@few
@given(data=st.data())
def test_the_answer_is_an_exact_equilibrium(name, concept, method, data):
    game, utility = data.draw(CASES[name])
    answer = ce_fp.solve(game, method=method, concept=concept).unwrap().distribution
    assert sum(answer.values()) == 1
    assert min(slacks(game.actions, utility, answer, concept is ce_fp.Concept.CCE), default=0) >= 0


@every_case
@both_concepts
@few
@given(data=st.data())
def test_a_mixture_reports_its_true_worst_violation(name, concept, data):
    game, utility = data.draw(CASES[name])
    method = ce_fp.ProductEllipsoid(accuracy=4, patience=5)
    answer = ce_fp.solve(game, method=method, concept=concept).unwrap()
    spread = {
        s: sum(weight * expectation(x, s.__eq__) for x, weight in answer.mixture.components)
        for s in all_profiles(game.actions)
    }
    found = slacks(game.actions, cache(utility), spread, concept is ce_fp.Concept.CCE)
    assert answer.worst_violation == -min([0, *found])
