"""Observations that compare whole calls."""

import hashlib

import numpy as np

from poisson_conformance.checks.batch import Batch
from poisson_conformance.checks.sample import Sample

_READ = 256
_BITS = 80


def differing_calls(first: Batch, second: Batch) -> int:
    return sum(
        not np.array_equal(one, other, equal_nan=True)
        for one, other in zip(first.split(), second.split(), strict=False)
    )


def replay(batch: Batch) -> Sample:
    assert batch.again
    differing = differing_calls(batch.again(), batch.again())
    return Sample(np.array([differing]), "number of calls that differ when repeated with the same seed")


def fingerprints(batch: Batch) -> Sample:
    """Short or monotonous outputs recur by chance. Two independent values that differ carry at least
    two bits between them, so a call counts where its values and their differences both change 80 times."""
    long_enough = np.flatnonzero(batch.lengths > _BITS + 1)
    lengths = np.minimum(batch.lengths[long_enough], _READ)[:, None]
    starts = (batch.lengths.cumsum() - batch.lengths)[long_enough, None]
    rows = batch.values[starts + np.minimum(np.arange(_READ), lengths - 1)]  # padded with the last value
    rises = np.diff(rows)
    changes = np.minimum(np.count_nonzero(rises, axis=1), np.count_nonzero(np.diff(rises), axis=1))
    prints = [hashlib.blake2b(row.tobytes(), digest_size=8).digest() for row in rows[changes >= _BITS]]
    return Sample(np.frombuffer(b"".join(prints), dtype=np.uint64), "call")
