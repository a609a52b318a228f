"""Estimate how a cluster scales: `python -m tests.parallel.scaling WORKERS [options] model.fzn`.

Every subproblem is really searched and timed, on the engine of the worker that gets it, but one
after another. A simulated clock says when each would have started and ended.
"""

import sys
from heapq import heappop, heappush
from itertools import count
from time import process_time

from fzn_sugar.cluster import executors, subproblems
from fzn_sugar.cluster.messages import Problem, pack, unpack
from fzn_sugar.cluster.remote import Host
from fzn_sugar.command.flags import parse_options
from fzn_sugar.flatzinc.reader import read_model
from fzn_sugar.search.task import Task
from fzn_sugar.search.worker import Worker

LATENCY = 0.02  # Assumed: seconds for an order to reach a worker and its report to come back,
HANDLING = 0.002  # and for Dask to handle one task, which it does one at a time.


def simulate(slots, model, options):
    """Returns the simulated seconds, the account, and the longest subproblem's seconds."""
    executors.perf_counter = subproblems.perf_counter = process_time  # The machine may be busy.
    worker = Worker(Task(model, options), 0)
    worker.load()
    parcel = pack(Problem(model, options, worker.sizes()))
    idle = [Host(parcel, str(number)) for number in range(slots)]
    started = process_time()
    account = subproblems.Subproblems(worker, slots)
    now, longest, under_way, ticket = process_time() - started, 0.0, [], count()
    while account.open:
        while idle and (issued := account.issue(slots)):
            host, started = idle.pop(), process_time()
            data = pack(host.serve(issued[1]))
            seconds = process_time() - started
            now, longest = now + HANDLING, max(longest, seconds)
            heappush(under_way, (now + LATENCY + seconds, next(ticket), host, issued[0], data))
        due, _, host, item, data = heappop(under_way)
        started = process_time()
        account.settle(item, unpack(data))
        now = max(now, due) + process_time() - started
        idle.append(host)
    return now, account, longest


if __name__ == "__main__":
    given = parse_options(sys.argv[2:])
    elapsed, account, most = simulate(int(sys.argv[1]), read_model(given.path), given)
    print(f"{account.counts['subproblems']} subproblems, {account.seconds:.1f} s in all,")
    print(f"the longest {most:.2f} s. Estimated time: {elapsed:.2f} s")
