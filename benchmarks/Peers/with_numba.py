"""The workloads as loops that Numba compiles. The time to compile is left out."""
import numpy as np
from numba import njit

import stopwatch


@njit
def take(stock, mean):
    return min(stock, np.random.poisson(mean))


@njit
def siiir(n):
    np.random.seed(1)
    dt, leave, size = 0.05, 0.05 * 3 / 4, 0
    for _ in range(n):
        S, I1, I2, I3 = 1000, 1, 0, 0
        while I1 + I2 + I3 > 0:
            infected = take(S, dt * 0.0003 * S * (I1 + I2 + I3))
            first, second, recovered = take(I1, leave * I1), take(I2, leave * I2), take(I3, leave * I3)
            S, I1, I2, I3 = S - infected, I1 + infected - first, I2 + first - second, I3 + second - recovered
        size += 1000 - S
    return size / n


@njit
def sir_large(n):
    np.random.seed(1)
    size = 0
    for _ in range(n):
        S, I = 1_000_000, 100
        for _ in range(2000):
            infected, recovered = take(S, 0.1 * 0.3e-6 * S * I), take(I, 0.1 * 0.1 * I)
            S, I = S - infected, I + infected - recovered
        size += 1_000_000 - S
    return size / n


@njit
def sir_events(n):
    np.random.seed(1)
    size = 0
    for _ in range(n):
        S, I, t = 9990, 10, 0.0
        while I > 0:
            infection = 0.3e-4 * S * I
            total = infection + 0.1 * I
            t += np.random.exponential(1 / total)
            if t > 250:
                break
            if np.random.random() * total < infection:
                S, I = S - 1, I + 1
            else:
                I -= 1
        size += 9990 - S
    return size / n


stopwatch.main(siiir, sir_large, sir_events, warm_up=True)
