"""What the benchmarks in Python share: the cost of a program, and a row in the columns of timing.hpp."""

import os
import subprocess
import sys
import tempfile
import time
from typing import NamedTuple


class Cost(NamedTuple):
    seconds: float  # Of processor time.
    megabytes: float  # At the peak. It is at least this script's own.
    clock: float
    output: str


def cost(*command, repeats=3, **options):
    """That of the cheapest run. The program must exit 0."""
    costs = []
    for _ in range(repeats):
        with tempfile.TemporaryFile("w+") as output:
            start = time.perf_counter()
            child = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, **options)
            _, child.returncode, usage = os.wait4(child.pid, 0)
            clock = time.perf_counter() - start
            output.seek(0)
            costs.append(Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024, clock, output.read()))
        if child.returncode != 0:
            sys.exit(f"{' '.join(map(str, command))} failed: {costs[-1].output[:300]}")
    return min(costs)._replace(clock=min(each.clock for each in costs))


def print_row(work, numerator, denominator, at_most, note=""):
    """The ratio of two times in seconds."""
    ratio = numerator / denominator
    verdict = "met" if ratio <= at_most else "MISSED"
    print(f"{work:62} {ratio:9.4g}  <= {at_most:<5.3g} {verdict:6}  {numerator:.3g} s / {denominator:.3g} s{note}", flush=True)
