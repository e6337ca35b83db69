from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ce_fp import Concept, strategies
from ce_fp._oracles.incentives import Incentives
from ce_fp._oracles.stationary import stationary, stationary_product
from tests.brute_force import all_profiles, column, expectation
from tests.oracles.cases import TABLE_GAMES, depth_of
from tests.table_games.raw import raw_utility


def stationary_of(rates):
    rates = np.array(rates, dtype=object)
    return stationary(np.diag(rates.sum(axis=1)) - rates)


@given(st.integers(1, 6), st.data())
def test_flows_balance_in_any_chain(size, data):
    rate = st.sampled_from([0] * data.draw(st.integers(0, 12)) + [1, 2, 7, 10**40])
    rates = [[data.draw(rate) for _ in range(size)] for _ in range(size)]
    x = stationary_of(rates)
    assert sum(x) == 1
    assert min(x) >= 0
    for j in range(size):
        assert sum(x[i] * rates[i][j] for i in range(size)) == x[j] * sum(rates[j])


@pytest.mark.parametrize(
    ("rates", "shares"),
    [
        pytest.param([[0]], [1], id="one action"),
        pytest.param([[0] * 3] * 3, [1, 0, 0], id="y = 0"),
        pytest.param([[0, 1, 0], [0, 0, 1], [0, 0, 0]], [0, 0, 1], id="absorbing"),
        pytest.param([[0, 5, 5], [0, 0, 1], [0, 2, 0]], [0, 2, 1], id="transient start"),
        pytest.param([[0, 1, 0], [0, 0, 1], [1, 0, 0]], [1, 1, 1], id="periodic"),
        pytest.param([[0, 1], [10**400, 0]], [10**400, 1], id="past floats"),
        pytest.param(
            [[0, 0, 3, 0], [0, 0, 0, 1], [1, 0, 0, 0], [0, 1, 0, 0]], [1, 0, 3, 0], id="two classes"
        ),
    ],
)
def test_known_chains(rates, shares):
    assert stationary_of(rates) == tuple(Fraction(share, sum(shares)) for share in shares)


@pytest.mark.parametrize("concept", Concept)
@given(TABLE_GAMES, st.data())
def test_the_stationary_product_has_expectation_zero(concept, game, data):
    y = data.draw(strategies.dual_vectors(game, concept=concept))
    product = stationary_product(Incentives.of(game, concept).whole_laplacians(y)[0])
    assert all(sum(strategy) == 1 and min(strategy) >= 0 for strategy in product)
    assert expectation(product, depth_of(game, y, concept)) == 0


@pytest.mark.parametrize("concept", Concept)
@given(TABLE_GAMES, st.data())
def test_columns_and_their_expectations_are_those_of_u(concept, game, data):
    incentives, utility = Incentives.of(game, concept), raw_utility(game)
    u = {
        s: column(game.actions, utility, s, concept is Concept.CCE)
        for s in all_profiles(game.actions)
    }
    profile = data.draw(strategies.profiles(game))
    assert list(incentives.column(profile)) == u[profile]
    product = data.draw(strategies.product_distributions(game))
    expected = expectation(product, lambda s: np.array(u[s], dtype=object))
    assert list(incentives.expected_column(product)) == list(expected)
