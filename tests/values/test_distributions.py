import pickle
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given

from ce_fp import Distribution, DualVector, ProductDistribution
from ce_fp.strategies import distributions, dual_vectors, product_distributions
from tests.brute_force import all_profiles

THIRD = Fraction(1, 3)


def test_a_distribution_is_a_sorted_mapping():
    distribution = Distribution([([1, 0], THIRD), ([0, 1], 2 * THIRD)])
    assert list(distribution.items()) == [((0, 1), 2 * THIRD), ((1, 0), THIRD)]
    assert distribution == {(1, 0): THIRD, (0, 1): 2 * THIRD}
    with pytest.raises(TypeError):
        distribution[0, 0] = THIRD


@given(distributions([2, 3]))
def test_lookup_finds_the_support_and_nothing_else(distribution):
    listed = dict(distribution.entries)
    for profile in all_profiles([3, 4]):
        assert distribution.get(profile) == listed.get(profile)


@given(distributions([2, 3]) | product_distributions([2, 3]) | dual_vectors([2, 3]))
def test_values_pickle_and_hash(value):
    clone = pickle.loads(pickle.dumps(value))
    assert clone == value
    assert hash(clone) == hash(value)


def test_fixing_a_player_leaves_the_original_alone():
    product = ProductDistribution([[THIRD, 2 * THIRD], [THIRD] * 3])
    assert list(product.fix(1, 2)) == [(THIRD, 2 * THIRD), (0, 0, 1)]
    assert product.fix(1, 2).fix(0, 0) == ProductDistribution.pure([2, 3], [0, 2])
    assert product[1] == (THIRD,) * 3


def test_numpy_integers_do_not_overflow_inside_values():
    large = np.int64(2**62)
    assert DualVector([large]).entries[0] * 4 == 2**64
    assert ProductDistribution([[Fraction(1, large)]])[0][0] / 4 == Fraction(1, 2**64)
