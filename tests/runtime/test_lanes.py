import numpy as np
import pytest
from stowroute.runtime import lanes
from stowroute.runtime.jit import kernel


@kernel
def work_out(a, b, factor, rows):
    x, y = lanes.read(a, 1), lanes.read(b, 0)
    lanes.write(rows, 0, lanes.plus(x, y))
    lanes.write(rows, 32, lanes.minus(x, y))
    lanes.write(rows, 64, lanes.either(lanes.larger(x, y), lanes.equal(x, y)))
    lanes.write(rows, 96, lanes.both(lanes.smaller(x, y), lanes.span(3, 20)))
    lanes.write(rows, 128, lanes.scaled(x, factor))
    lanes.write(rows, 160, lanes.unequal(x, lanes.spread(255)))
    return lanes.total(x), lanes.bits(lanes.at_most(x, y)), lanes.count(lanes.at_most(x, y))


@pytest.mark.parametrize("factor", [0, 7, lanes.ONE, 255])
def test_lanes_agree_with_whole_numbers_held_within_a_byte(factor):
    a, b = np.random.default_rng(factor).choice([0, 1, 90, 127, 128, 200, 255], (2, 33))
    rows, x, y, k = lanes.new_rows(6), a[1:], b[:32], np.arange(32)
    sums = work_out(a.astype(np.uint8), b.astype(np.uint8), factor, rows)
    expected = [
        x + y,
        x - y,
        np.where(x == y, 255, np.maximum(x, y)),
        np.minimum(x, y) * ((k >= 3) & (k < 23)),
        x * factor // lanes.ONE,
        255 * (x != 255),
    ]
    assert rows.tolist() == np.clip(expected, 0, 255).ravel().tolist()
    assert sums == (x.sum(), (1 << k[x <= y]).sum(), (x <= y).sum())
