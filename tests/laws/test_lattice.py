import random
from fractions import Fraction
from itertools import product

import numpy as np
import pytest
import sympy

from poisson_conformance.laws.lattice import (
    reduced_basis,
    short_vectors,
    shortest_vectors,
    signed,
    squared_length,
)
from poisson_conformance.laws.spectral import DIMENSIONS, spectral


def random_rows(seed, size, largest):
    return np.random.default_rng(seed).integers(-largest, largest, (size, size)).tolist()


@pytest.mark.parametrize("seed", range(5))
def test_reduction_keeps_the_lattice_and_meets_both_conditions(seed):
    rows = random_rows(seed, 5, 10**6)
    reduced = sympy.Matrix(reduced_basis(rows, Fraction(9, 10)))
    change = reduced * sympy.Matrix(rows).inv()
    assert all(entry.is_integer for entry in change)
    assert abs(change.det()) == 1
    mu, lengths = (reduced * reduced.T).LDLdecomposition()
    for i in range(1, 5):
        assert all(2 * abs(mu[i, j]) <= 1 for j in range(i))
        assert lengths[i, i] >= (sympy.Rational(9, 10) - mu[i, i - 1] ** 2) * lengths[i - 1, i - 1]


def test_short_vectors_against_a_search_of_the_box():
    inside = {
        signed(h)
        for h in product(range(-10, 11), repeat=3)
        if (h[0] + 12 * h[1] + 43 * h[2]) % 101 == 0 and 0 < squared_length(h) <= 100
    }
    assert sorted(short_vectors([[101, 0, 0], [-12, 1, 0], [-43, 0, 1]], 100)) == sorted(inside)


def test_e8_has_240_shortest_vectors():
    rows = [[4] + [0] * 7] + [[0] * i + [-2, 2] + [0] * (6 - i) for i in range(6)] + [[1] * 8]
    assert len(shortest_vectors(rows)) == 240 // 2


def fpylll_least(rows):
    """By plain enumeration: fpylll's own `shortest_vector` needs a data file that its wheels lack."""
    fpylll = pytest.importorskip("fpylll")
    matrix = fpylll.LLL.reduction(fpylll.IntegerMatrix.from_matrix(rows))
    gso = fpylll.GSO.Mat(matrix)
    gso.update_gso()
    found = fpylll.Enumeration(gso, nr_solutions=5).enumerate(0, len(rows), 1.01 * gso.get_r(0, 0), 0)
    return min(squared_length(matrix.multiply_left([round(x) for x in steps])) for _, steps in found)


def test_shortest_length_against_fpylll():
    for seed in range(100):
        rows = random_rows(seed, 2 + seed % 7, 10**9)
        assert squared_length(shortest_vectors(rows)[0]) == fpylll_least(rows)


@pytest.mark.parametrize("modulus", [2**31 - 1, 2**64, 10**30, 2**128 - 159, 2**128])
def test_spectral_test_against_fpylll(modulus):
    rng = random.Random(modulus)
    for multiplier, dimension in product([rng.randrange(modulus) for _ in range(5)], DIMENSIONS):
        rows = [[modulus] + [0] * (dimension - 1)]
        for i in range(1, dimension):
            rows.append([-(multiplier**i % modulus)] + [int(i == j) for j in range(1, dimension)])
        assert spectral(modulus, multiplier, 1, dimension).nu_squared == fpylll_least(rows)


def test_dependent_rows_are_refused():
    with pytest.raises(ValueError, match="independent"):
        reduced_basis([[1, 2], [2, 4]])
