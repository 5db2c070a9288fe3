"""Random numbers and hashing for compiled code. A generator is a record with a `random` field."""

import numpy as np

from .jit import inlined
from .records import Record


@inlined
def uniform(source: Record) -> float:
    """A number strictly between 0 and 1."""
    source.random += np.uint64(0x9E3779B97F4A7C15)
    return (float(np.int64(scramble(source.random) >> np.uint64(12))) + 0.5) / 2.0**52


@inlined
def below(source: Record, count: int) -> int:
    """One of 0 to `count` - 1."""
    return int(uniform(source) * count)


@inlined
def scramble(value: np.uint64) -> np.uint64:
    """Spread a word's bits evenly, for hashing and random numbers (the SplitMix64 finaliser)."""
    value = (value ^ (value >> np.uint64(30))) * np.uint64(0xBF58476D1CE4E5B9)
    value = (value ^ (value >> np.uint64(27))) * np.uint64(0x94D049BB133111EB)
    return value ^ (value >> np.uint64(31))
