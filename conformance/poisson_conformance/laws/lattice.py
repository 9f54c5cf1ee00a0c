"""Short vectors of an integer lattice, in exact arithmetic.

The reduction is Lenstra, Lenstra and Lovász's, with every Gram–Schmidt quantity scaled to an integer.
The enumeration is Fincke and Pohst's.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from math import isqrt
from operator import mul

Vector = tuple[int, ...]


def squared_length(vector: Sequence[int]) -> int:
    return sum(map(mul, vector, vector))


def signed(vector: Sequence[int]) -> Vector:
    """Of v and −v, the one whose first nonzero entry is positive."""
    return max(tuple(vector), tuple(-entry for entry in vector))


class _Basis:
    """Rows b with their Gram–Schmidt data.

    `volumes[i]` is the Gram determinant of the first i rows, so |b*ᵢ|² = volumes[i + 1] / volumes[i].
    `shadows[i][j]` is the coefficient μᵢⱼ of b*ⱼ in bᵢ, times volumes[j + 1].
    """

    def __init__(self) -> None:
        self.rows: list[list[int]] = []
        self.volumes = [1]
        self.shadows: list[list[int]] = []

    def append(self, row: Sequence[int]) -> None:
        shadow: list[int] = []
        self.rows.append(list(row))
        self.shadows.append(shadow)
        for other, other_shadow in zip(self.rows, self.shadows, strict=True):
            product = sum(map(mul, row, other))
            for j in range(len(shadow)):
                product = (self.volumes[j + 1] * product - shadow[j] * other_shadow[j]) // self.volumes[j]
            shadow.append(product)
        self.volumes.append(shadow.pop())
        if self.volumes[-1] == 0:
            raise ValueError("The rows of a basis must be linearly independent.")

    def shorten(self, i: int, j: int) -> None:
        """Subtract from row i the multiple of row j that leaves |μᵢⱼ| ≤ 1/2."""
        shadow, volume = self.shadows[i], self.volumes[j + 1]
        if times := (2 * shadow[j] + volume) // (2 * volume):
            self.rows[i] = [x - times * y for x, y in zip(self.rows[i], self.rows[j], strict=True)]
            shadow[j] -= times * volume
            for k, other in enumerate(self.shadows[j]):
                shadow[k] -= times * other

    def swap_if_shorter(self, i: int, quality: Fraction) -> bool:
        """Exchange rows i − 1 and i if they break Lovász's condition."""
        before, between, after = self.volumes[i - 1 : i + 2]
        overlap = self.shadows[i][i - 1]
        swapped = (before * after + overlap * overlap) // between
        if swapped * quality.denominator >= between * quality.numerator:
            return False
        self.rows[i - 1], self.rows[i] = self.rows[i], self.rows[i - 1]
        self.shadows[i - 1], self.shadows[i] = self.shadows[i][:-1], [*self.shadows[i - 1], overlap]
        for shadow in self.shadows[i + 1 :]:
            first, second = shadow[i - 1], shadow[i]
            shadow[i - 1] = (overlap * first + before * second) // between
            shadow[i] = (after * first - overlap * second) // between
        self.volumes[i] = swapped
        return True

    def within(self, room: Fraction, chosen: Vector = ()) -> Iterator[Vector]:
        """Coefficients that end in `chosen` and add at most `room` to the squared length."""
        level = len(self.rows) - len(chosen) - 1
        if level < 0:
            yield chosen
            return
        volume = self.volumes[level + 1]
        scale = volume * self.volumes[level]
        shift = sum(x * shadow[level] for x, shadow in zip(chosen, self.shadows[level + 1 :], strict=True))
        reach = isqrt(int(room * scale))
        for x in range(-((reach + shift) // volume), (reach - shift) // volume + 1):
            yield from self.within(room - Fraction((x * volume + shift) ** 2, scale), (x, *chosen))


def _reduce(rows: Sequence[Sequence[int]], quality: Fraction = Fraction(99, 100)) -> _Basis:
    basis = _Basis()
    for row in rows:
        basis.append(row)
        i = max(len(basis.rows) - 1, 1)
        while i < len(basis.rows):
            basis.shorten(i, i - 1)
            if basis.swap_if_shorter(i, quality):
                i = max(i - 1, 1)
            else:
                for j in reversed(range(i - 1)):
                    basis.shorten(i, j)
                i += 1
    return basis


def reduced_basis(rows: Sequence[Sequence[int]], quality: Fraction = Fraction(99, 100)) -> list[Vector]:
    """An LLL-reduced basis of the lattice that the rows span. `quality` is δ, between 1/4 and 1."""
    return [tuple(row) for row in _reduce(rows, quality).rows]


def short_vectors(rows: Sequence[Sequence[int]], bound: int) -> list[Vector]:
    """Every nonzero vector of squared length at most `bound`, up to sign, the shortest first."""
    basis = _reduce(rows)
    columns = list(zip(*basis.rows, strict=True))
    found = {
        signed([sum(map(mul, coefficients, column)) for column in columns])
        for coefficients in basis.within(Fraction(bound))
        if any(coefficients)
    }
    return sorted(found, key=lambda vector: (squared_length(vector), vector))


def shortest_vectors(rows: Sequence[Sequence[int]]) -> list[Vector]:
    """All the nonzero vectors of least length, up to sign. Reduction alone can miss them."""
    reduced = reduced_basis(rows)
    found = short_vectors(reduced, min(map(squared_length, reduced)))
    return [vector for vector in found if squared_length(vector) == squared_length(found[0])]
