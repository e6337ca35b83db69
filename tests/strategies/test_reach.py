"""What the strategies reach, and what they shrink to."""

from fractions import Fraction
from itertools import combinations

import pytest
from hypothesis import Phase, find, settings

from ce_fp import Concept, ProductDistribution, normal_form, polymatrix, strategies
from tests.brute_force import all_profiles
from tests.strategies.kinds import KINDS, table_of

SEARCH = settings(max_examples=2000, phases=[Phase.generate])
SHRINK = settings(max_examples=2000, phases=[Phase.generate, Phase.shrink])


def reaches(strategy, condition):
    assert condition(find(strategy, condition, settings=SEARCH))


def lines(game):
    """For each player, action by action, their payoffs against every choice of the others."""
    table = table_of(game)
    return [
        [[u[p] for s, u in table.items() if s[p] == a] for a in range(count)]
        for p, count in enumerate(game.actions)
    ]


def is_all_ties(game):
    values = {u for own in lines(game) for line in own for u in line}
    return len(game.actions) > 1 and min(game.actions) > 1 and len(values) == 1


def repeats_an_action(game):
    """One whose payoff varies, so that this is more than a tie."""
    pairs = (pair for own in lines(game) for pair in combinations(own, 2))
    return any(first == second and len(set(first)) > 1 for first, second in pairs)


def has_two_best_replies(game):
    """To one choice of the others, though not to all: a degenerate game."""
    ties = [[u.count(max(u)) > 1 for u in zip(*own, strict=True)] for own in lines(game)]
    return any(any(own) and not all(own) for own in ties)


def hides_a_difference_from_floats(game):
    replies = (u for own in lines(game) for u in zip(*own, strict=True))
    return any(0 < abs(u[0] - u[-1]) < abs(u[0]) / 2**60 for u in replies)


TRAITS = {
    "all ties": is_all_ties,
    "a repeated action": repeats_an_action,
    "degenerate": has_two_best_replies,
    "hidden differences": hides_a_difference_from_floats,
    "fractions": lambda game: any(u[0].denominator > 1 for u in table_of(game).values()),
}


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_reaches_the_hard_cases(kind):
    missing = dict(TRAITS)

    def nothing_is_missing(game):
        for name in [name for name, trait in missing.items() if trait(game)]:
            del missing[name]
        return not missing

    two_by_two = KINDS[kind](min_players=2, max_players=2, min_actions=2, max_actions=2)
    find(two_by_two, nothing_is_missing, settings=SEARCH)
    assert not missing
    small = KINDS[kind](max_players=2, max_actions=2)
    reaches(small, lambda game: game.actions == (2,))
    reaches(small, lambda game: len(game.actions) == 2 and 1 in game.actions)


def test_games_reach_every_kind_and_ones_that_need_mixing():
    def has_no_pure_equilibrium(game):
        u = table_of(game)
        return all(
            any(
                u[*s[:p], a, *s[p + 1 :]][p] > u[s][p]
                for p, count in enumerate(game.actions)
                for a in range(count)
            )
            for s in all_profiles(game.actions)
        )

    for kind in KINDS:
        reaches(strategies.games(max_players=1), lambda game, kind=kind: game.kind == kind)
    reaches(strategies.games(), has_no_pure_equilibrium)


def test_structures_reach_their_corners():
    reaches(strategies.polymatrix_games(min_players=2), lambda game: not game.edges)
    reaches(strategies.polymatrix_games(min_players=2, max_players=2), lambda g: len(g.edges) > 2)
    reaches(strategies.graphical_games(), lambda game: game.tables[0].neighbours == (2, 1))
    reaches(strategies.congestion_games(), lambda game: game.player_costs is not None)
    reaches(strategies.congestion_games(), lambda game: () in game.uses[0])
    reaches(strategies.bayesian_action_graph_games(), lambda game: 0 in game.types[0])


def test_action_graphs_reach_every_function_and_nested_ones():
    types, nested = set(), set()

    def all_are_seen(game):
        types.update(node.type for node in game.function_nodes)
        first = len(game.action_nodes)
        nested.update(n for node in game.function_nodes for n in node.neighbours if n >= first)
        return len(types) == 8 and bool(nested)

    reaches(strategies.action_graph_games(max_players=1), all_are_seen)


def test_values_reach_their_corners():
    reaches(strategies.payoffs(), lambda x: x < -(10**400))
    reaches(strategies.payoffs(), lambda x: 0 < x < Fraction(1, 10**300))
    reaches(strategies.product_distributions([2, 3]), lambda x: x == x.pure([2, 3], [1, 2]))
    reaches(strategies.product_distributions([2, 3]), lambda x: all(map(all, x)))
    reaches(strategies.dual_vectors([3, 2]), lambda y: all(y.entries))
    reaches(strategies.dual_vectors([3, 2]), lambda y: y.entries.count(0) == 7)
    reaches(strategies.dual_vectors([2], allow_negative=True), lambda y: min(y.entries) < 0)


def smallest(strategy, condition=lambda _: True):
    return find(strategy, condition, settings=SHRINK)


@pytest.mark.parametrize("kind", KINDS)
def test_every_kind_shrinks_to_the_fewest_choices_and_the_least_payoffs(kind):
    def has_a_preference(game):
        return any(own[0] != own[-1] for own in lines(game))

    game = smallest(KINDS[kind](), has_a_preference)
    assert sorted(game.actions) == ([1, 2] if kind == "polymatrix" else [2])
    assert sorted(sum(map(abs, u)) for u in table_of(game).values()) == [0, 1]


def test_the_smallest_values_are_the_plainest():
    assert smallest(strategies.games()) == normal_form([[0]]).unwrap()
    assert smallest(strategies.polymatrix_games(min_players=2)) == polymatrix([1, 1], []).unwrap()
    assert smallest(strategies.profiles([2, 3]), lambda s: s[1] > 0) == (0, 1)
    assert smallest(strategies.distributions([2, 3])) == {(0, 0): 1}
    assert smallest(strategies.product_distributions([2])) == ProductDistribution([[1, 0]])
    assert smallest(strategies.dual_vectors([3], concept=Concept.CCE)).entries == (0, 0, 0)
