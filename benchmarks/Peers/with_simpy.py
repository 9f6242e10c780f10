"""The queue in SimPy: a process for each customer, and a resource for the desk."""
import random
import statistics

import simpy

import stopwatch


def customer(env, desk, waits):
    came = env.now
    with desk.request() as turn:
        yield turn
        waits.append(env.now - came)
        yield env.timeout(random.expovariate(1))


def arrivals(env, desk, waits):
    while True:
        yield env.timeout(random.expovariate(0.9))
        env.process(customer(env, desk, waits))


def mean_wait():
    env, waits = simpy.Environment(), []
    env.process(arrivals(env, simpy.Resource(env), waits))
    env.run(until=1111111)
    return statistics.fmean(waits)


def mm1(n):
    random.seed(1)
    return statistics.fmean(mean_wait() for _ in range(n))


stopwatch.main(mm1)
