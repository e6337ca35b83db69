"""From exact tables to floats of order 1, in which the differences that matter still show."""

from collections.abc import Sequence
from fractions import Fraction

import numpy as np
from attrs import evolve

from ce_fp._games.kernels.stacks import ExactStack, FloatStack, Stack
from ce_fp._values.arrays import binary_exponent, to_floats

Scaled = tuple[tuple[Fraction, ...], tuple[FloatStack, ...]]

_PENALTY_RATIO = 2.0**16


def in_floats(denominators: Sequence[int], stacks: Sequence[ExactStack], *, levels: bool) -> Scaled:
    """Each player's unit, and the stacks over their owners' units.

    Without `levels`, each entry is taken from the best that its owner could get in that table.
    """
    kept = [
        s.tables if levels else s.tables - s.tables.max(s.own + 1, keepdims=True) for s in stacks
    ]
    largest = np.zeros(len(denominators), dtype=kept[0].dtype if kept else np.int64)
    for stack, tables in zip(stacks, kept, strict=True):
        np.maximum.at(largest, stack.owners, np.abs(tables).reshape(len(tables), -1).max(axis=1))
    exponents = np.array([binary_exponent(value) for value in largest.tolist()])
    scaled = []
    for stack, tables in zip(stacks, kept, strict=True):
        floats = np.empty(tables.shape)
        for exponent in set(exponents[stack.owners].tolist()):
            chosen = exponents[stack.owners] == exponent
            floats[chosen] = to_floats(tables[chosen], exponent)
        scaled.append(Stack(stack.scopes, stack.own, floats))
    units = (Fraction(2) ** e / d for e, d in zip(exponents.tolist(), denominators, strict=True))
    return tuple(units), tuple(scaled)


def softened(units: Sequence[Fraction], stacks: Sequence[FloatStack]) -> Scaled | None:
    """The losses of `in_floats`, with any that dwarf a player's usual ones cut to merely decisive.

    None if there are no such losses.
    """
    if not any(((s.tables < 0) & (s.tables * _PENALTY_RATIO > -1)).any() for s in stacks):
        return None
    usual, decisive = np.zeros(len(units)), np.zeros(len(units))
    for stack in stacks:
        if stack.shape[stack.own] > 1:
            runners_up = np.sort(-stack.tables, axis=stack.own + 1).take([1], axis=stack.own + 1)
            medians = np.median(runners_up.reshape(len(runners_up), -1), axis=1)
            np.maximum.at(usual, stack.owners, medians)
    penalised = (usual > 0) & (usual * _PENALTY_RATIO < 0.25)
    if not penalised.any():
        return None
    for stack in stacks:
        ordinary = -stack.tables <= stack.along(usual[stack.owners] * _PENALTY_RATIO)
        worst = (-stack.tables * ordinary).reshape(len(ordinary), -1).max(axis=1)
        np.add.at(decisive, stack.owners, 2 * worst)
    exponents = np.where(penalised, np.minimum(np.frexp(decisive)[1], 0), 0)
    clipped = (
        evolve(s, tables=np.ldexp(s.tables.clip(-np.ldexp(1.0, own)), -own))
        for s in stacks
        for own in [s.along(exponents[s.owners])]
    )
    rescaled = (unit * Fraction(2) ** e for unit, e in zip(units, exponents.tolist(), strict=True))
    return tuple(rescaled), tuple(clipped)
