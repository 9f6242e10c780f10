"""The workloads in NumPy, with an array across replications. Those that have ended are dropped from it."""
import numpy as np

import stopwatch

rng = np.random.default_rng(1)


def take(stock, mean):
    return np.minimum(stock, rng.poisson(mean))


def siiir(n):
    dt, leave = 0.05, 0.05 * 3 / 4
    S, I1, I2, I3 = (np.full(n, start) for start in (1000, 1, 0, 0))
    size = 0
    while S.size:
        infected = take(S, dt * 0.0003 * S * (I1 + I2 + I3))
        first, second, recovered = take(I1, leave * I1), take(I2, leave * I2), take(I3, leave * I3)
        S, I1, I2, I3 = S - infected, I1 + infected - first, I2 + first - second, I3 + second - recovered
        alive = I1 + I2 + I3 > 0
        if not alive.all():
            size += (1000 - S[~alive]).sum()
            S, I1, I2, I3 = S[alive], I1[alive], I2[alive], I3[alive]
    return size / n


def sir_large(n):
    S, I = np.full(n, 1_000_000), np.full(n, 100)
    for _ in range(2000):
        infected, recovered = take(S, 0.1 * 0.3e-6 * S * I), take(I, 0.1 * 0.1 * I)
        S -= infected
        I += infected - recovered
    return 1_000_000 - S.mean()


def sir_events(n):
    S, I, t = np.full(n, 9990.0), np.full(n, 10.0), np.zeros(n)
    size = 0
    while S.size:
        infection = 0.3e-4 * S * I
        total = infection + 0.1 * I
        t += rng.standard_exponential(S.size) / total
        in_time = t <= 250
        infected = in_time & (rng.random(S.size) * total < infection)
        S -= infected
        I += 2.0 * infected - 1
        alive = in_time & (I > 0)
        if not alive.all():
            size += (9990 - S[~alive]).sum()
            S, I, t = S[alive], I[alive], t[alive]
    return size / n


stopwatch.main(siiir, sir_large, sir_events)
