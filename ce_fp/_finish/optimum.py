"""The exact optimum of a program: HiGHS proposes a basis, and exact pivots mend it."""

from collections.abc import Mapping
from fractions import Fraction
from random import Random

import numpy as np
from flint import fmpq

from ce_fp._finish.dictionary import Dictionary, SingularBasis, Values
from ce_fp._finish.highs import propose_basis
from ce_fp._finish.program import Basis, Optimum, Program
from ce_fp._values.budget import Deadline


def optimum(
    program: Program, deadline: Deadline, *, basis: Basis | None = None, floats: bool = True
) -> Optimum:
    """Solve a feasible program, from `basis` if one is given. With `floats` off none is used."""
    whole, scales = program.whole()
    proposed = propose_basis(whole, deadline, basis) if floats else None
    dictionary, values = starting_point(whole, [proposed, basis], deadline)
    best = pivot_to_optimum(dictionary, values)
    multipliers = tuple(y * scale for y, scale in zip(best.multipliers, scales, strict=True))
    return Optimum(best.value, best.weights, multipliers, best.basis)


def starting_point(
    program: Program, candidates: list[Basis | None], deadline: Deadline
) -> tuple[Dictionary, Values]:
    """The first candidate that is a basis, or else the first column alone."""
    for basis in filter(None, candidates):
        try:
            return (dictionary := Dictionary(program, basis, deadline)), dictionary.values()
        except SingularBasis:
            continue
    column, lifted = program.columns[0].tolist(), program.lifted.tolist()
    _, row = min((fmpq(column[r], lift), r) for r, lift in enumerate(lifted) if lift)
    return (dictionary := Dictionary(program, Basis((0,), (row,)), deadline)), dictionary.values()


def pivot_to_optimum(dictionary: Dictionary, values: Values) -> Optimum:
    """The primal simplex method. While some variables are negative, it raises their sum.

    These programs are very degenerate, so each basic variable carries a random infinitesimal
    that breaks ties. Should even those tie, Bland's rule takes over, and cannot cycle.
    """
    random = Random(0)
    nudges = {k: fmpq(1 + int(random.random() * 2**30)) for k in values.basic}
    sizes = _variable_sizes(dictionary.program)
    # A lifted row of zeros caps t at 0, and is proof enough for any feasible point that gets there.
    caps = np.flatnonzero(
        ~(dictionary.program.columns != 0).any(axis=0) & (dictionary.program.lifted != 0)
    )
    blands_rule = False
    while True:
        negative = [k for k, value in values.basic.items() if (value, nudges[k]) < (0, 0)]
        if len(caps) and values.t == 0 and min(values.basic.values()) >= 0:
            lift = int(dictionary.program.lifted[caps[0]])
            return _read_off(dictionary, values, {dictionary.count + int(caps[0]): -1}, lift)
        gains, denominator = dictionary.gains(negative)
        improving = sorted(k for k, gain in gains.items() if gain > 0)
        if not improving:
            break
        entering = (
            improving[0] if blands_rule else max(improving, key=lambda k: gains[k] * sizes[k])
        )
        rates = dictionary.rates(entering)
        blocking = sorted(
            (fmpq(-values.basic[k], rate), -nudges[k] / rate, k)
            for k, rate in rates.basic.items()
            if rate and (rate > 0) == (k in negative)
        )
        # Negative variables may rise past zero, for as long as the sum of the rest still rises.
        slope = 0 if blands_rule else sum(rates.basic[k] for k in negative)
        step, nudge, leaving = next(
            stop
            for stop in blocking
            if stop[2] not in negative or (slope := slope - rates.basic[stop[2]]) <= 0
        )
        blands_rule = step == 0 and nudge == 0
        nudges = {k: nudges[k] + nudge * rate for k, rate in rates.basic.items() if k != leaving}
        nudges[entering] = nudge * rates.denominator
        dictionary = dictionary.exchanged(entering, leaving)
        values = dictionary.values()
    if negative:
        raise ValueError("the program has no feasible point")
    return _read_off(dictionary, values, gains, denominator)


def _variable_sizes(program: Program) -> list[int]:
    """A typical size of each variable, so that gains compare across rows of any scale."""
    return [1] * len(program.columns) + [
        top or 1 for top in abs(program.columns).max(axis=0).tolist()
    ]


def _read_off(
    dictionary: Dictionary, values: Values, gains: Mapping[int, int], denominator: int
) -> Optimum:
    slacks = range(dictionary.count, dictionary.count + len(dictionary.program.lifted))
    multipliers = tuple(Fraction(-gains.get(slack, 0), denominator) for slack in slacks)
    value = Fraction(values.t, values.denominator)
    return Optimum(value, values.weights(dictionary.count), multipliers, dictionary.basis)
