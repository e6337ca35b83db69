from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ce_fp import Concept, Row
from ce_fp._values.rows import Rows
from tests.brute_force import all_rows

ACTIONS = st.lists(st.integers(1, 4), min_size=1, max_size=4)


@pytest.mark.parametrize("concept", Concept)
@given(ACTIONS)
def test_rows_come_by_player_then_recommendation_then_deviation(concept, actions):
    rows, expected = Rows(actions, concept), all_rows(actions, concept is Concept.CCE)
    assert list(rows) == [Row(*row) for row in expected]
    assert rows.count == len(expected)
    assert rows.players.tolist() == [player for player, _, _ in expected]


@pytest.mark.parametrize("concept", Concept)
@given(ACTIONS, st.randoms(use_true_random=True))
def test_columns_and_laplacians_follow_the_definition(concept, actions, random):
    rows, listed = Rows(actions, concept), all_rows(actions, concept is Concept.CCE)
    s = [random.randrange(count) for count in actions]
    u = [[Fraction(random.randint(-9, 9), 7) for _ in range(count)] for count in actions]
    y = [random.randint(0, 9) * 10**30 for _ in listed]
    expected = [u[p][s[p]] - u[p][j] if i in (None, s[p]) else 0 for p, i, j in listed]

    by_action = np.array([[value for own in u for value in own]], dtype=object)
    assert rows.columns(np.array([s]), by_action).tolist() == [expected]
    laplacians = rows.laplacians(np.array(y, dtype=object))
    assert sum(np.dot(matrix[s[p]], u[p]) for p, matrix in enumerate(laplacians)) == sum(
        weight * entry for weight, entry in zip(y, expected, strict=True)
    )
