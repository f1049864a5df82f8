"""A whole calibration of the default linear model (an intercept, level 0.05) in single-precision NumPy.

Every operation runs across a block of replications. It finds only the statistics, all that the level rule needs.

Usage: python3 linear_numpy.py [REPLICATIONS]
"""

import json
import sys
import time

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float32]

BLOCK, LEVEL, STEPS = 1000, 0.05, 15
RUNGS = [int(20 * 1.25**k) for k in range(STEPS + 2)]
COUNTS = np.arange(RUNGS[-1] + 1, dtype=np.float32)[:, None]


def cost(sums: Floats, counts: Floats) -> Floats:
    """n log(variance), from rows of (sum, sum of squares)."""
    mean = sums[:, 0] / counts
    mean *= mean
    value: Floats = sums[:, 1] / counts
    value -= mean
    np.log(value, out=value)
    value *= counts
    return value


def statistics(rng: np.random.Generator, values: Floats, sums: Floats) -> Floats:
    rng.standard_normal(dtype=np.float32, out=values)
    sums[1:, 0] = values
    np.square(values, out=sums[1:, 1])
    # Row by row this is several times as fast as cumsum, which does not vectorise across the other axes.
    for before, row in zip(sums, sums[1:], strict=False):
        row += before
    found = np.empty((STEPS, BLOCK), np.float32)
    for k in range(1, STEPS + 1):
        cuts, whole = slice(RUNGS[k - 1], RUNGS[k]), slice(RUNGS[k + 1], RUNGS[k + 1] + 1)
        apart = cost(sums[cuts], COUNTS[cuts])
        apart += cost(sums[whole] - sums[cuts], COUNTS[whole] - COUNTS[cuts])
        found[k - 1] = 0.5 * (cost(sums[whole], COUNTS[whole])[0] - apart.min(0))
    return found


def critical_values(draws: Floats) -> list[float]:
    count = draws.shape[1]
    alive = np.ones(count, bool)
    values = []
    for k, step in enumerate(draws, 1):
        allowed = int(k * LEVEL / STEPS * count) - (count - int(alive.sum()))
        values.append(float(np.partition(step[alive], -allowed - 1)[-allowed - 1]))
        alive &= step <= values[-1]
    return values


def main() -> None:
    blocks = max(int(sys.argv[1]) // BLOCK, 1) if sys.argv[1:] else 200
    began = time.perf_counter()
    rng = np.random.Generator(np.random.SFC64(1))
    values, sums = np.empty((RUNGS[-1], BLOCK), np.float32), np.zeros((RUNGS[-1] + 1, 2, BLOCK), np.float32)
    found = critical_values(np.concatenate([statistics(rng, values, sums) for _ in range(blocks)], axis=1))
    print(
        json.dumps({"replicationsPerSecond": blocks * BLOCK / (time.perf_counter() - began), "criticalValues": found})
    )


if __name__ == "__main__":
    main()
