"""The command line of the peers in Python: SCRIPT WORKLOAD REPLICATIONS prints the seconds taken and the mean."""
import sys
import time


def main(*workloads, warm_up=False):
    """Each workload takes a number of replications and gives their mean."""
    by_name = {workload.__name__: workload for workload in workloads}
    if len(sys.argv) != 3 or sys.argv[1] not in by_name:
        sys.exit(f"usage: {sys.argv[0]} {'|'.join(by_name)} REPLICATIONS")
    workload = by_name[sys.argv[1]]
    if warm_up:
        workload(1)
    start = time.perf_counter()
    mean = workload(int(sys.argv[2]))
    print(time.perf_counter() - start, float(mean))
