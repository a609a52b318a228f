"""Time the Python API beside CP-SAT's, in CPU seconds. This is not a test.

    python -m tests.modelling.speed [PYTHON]

PYTHON is an interpreter that has `ortools`, if this one does not. Each figure comes from a process
of its own, and posting includes making the variables.
"""

import resource
import subprocess
import sys
from time import process_time

N = 100_000


def sugar(case):
    from fzn_sugar import Problem

    started, p = process_time(), Problem()
    xs = list(p.int_vars(N + 2, 0, 100))
    if case == "long sum":
        p.post(sum(xs) <= N)
    for x, y, z in zip(xs, xs[1:], xs[2:], strict=False) if case != "long sum" else ():
        p.post(x + 2 * y + z <= 150 if case == "sums" else (x + 3 <= y) | (y + 3 <= x))
    return started, p.solve


def cp_sat(case):
    from ortools.sat.python import cp_model

    started, m = process_time(), cp_model.CpModel()
    xs = [m.new_int_var(0, 100, "") for _ in range(N + 2)]
    if case == "long sum":
        m.add(sum(xs) <= N)
    for x, y, z in zip(xs, xs[1:], xs[2:], strict=False) if case != "long sum" else ():
        if case == "sums":
            m.add(x + 2 * y + z <= 150)
        else:
            first, second = m.new_bool_var(""), m.new_bool_var("")
            m.add(x + 3 <= y).only_enforce_if(first)
            m.add(y + 3 <= x).only_enforce_if(second)
            m.add_bool_or([first, second])
    return started, None


def measure(api, case):
    started, solve = {"sugar": sugar, "CP-SAT": cp_sat}[api](case)
    posted = process_time()
    solving = f"{'-':>7}" if solve is None else solve() and f"{process_time() - posted:7.2f}"
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    print(f"{case:14}{api:8}{posted - started:7.2f}{solving}{megabytes:7}")


if __name__ == "__main__":
    if len(sys.argv) == 3:
        measure(*sys.argv[1:])
    else:
        print(f"{'':22}{'post':>7}{'solve':>7}{'MB':>7}", flush=True)
        for case in ("sums", "disjunctions", "long sum"):
            for api, python in (
                ("sugar", sys.executable),
                ("CP-SAT", [sys.executable, *sys.argv[1:]][-1]),
            ):
                subprocess.run([python, "-m", "tests.modelling.speed", api, case], check=True)
