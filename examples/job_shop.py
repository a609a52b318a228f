"""A flexible job shop: each step of a job runs on one of two machines. End as early as possible."""

from collections import defaultdict
from itertools import pairwise
from random import Random

from fzn_sugar import Problem, Task, alternative, disjunctive, maximum


def job_shop(jobs):
    """A job is a list of steps, and a step maps each machine that can do it to its time."""
    p = Problem()
    horizon = sum(max(step.values()) for job in jobs for step in job)
    starts = p.int_vars((len(jobs), len(jobs[0])), 0, horizon, name="start")
    on_machine, ends = defaultdict(list), []
    for job, times in zip(jobs, starts, strict=True):
        tasks = []
        for step, start in zip(job, times, strict=True):
            ways = {machine: Task(start, time, p.bool_var()) for machine, time in step.items()}
            tasks.append(Task(start, p.int_var(step.values())))
            p.post(alternative(tasks[-1], ways.values()))
            for machine, way in ways.items():
                on_machine[machine].append(way)
        p.post(before.end <= after.start for before, after in pairwise(tasks))
        ends.append(tasks[-1].end)
    p.post(disjunctive(tasks) for tasks in on_machine.values())
    return p, on_machine, maximum(ends)


def random_jobs(count, machines):
    random = Random(1)

    def step():
        return {machine: random.randint(2, 20) for machine in random.sample(range(machines), 2)}

    return [[step() for _ in range(machines)] for _ in range(count)]


if __name__ == "__main__":
    p, on_machine, makespan = job_shop(random_jobs(6, 5))
    best = p.minimize(makespan, time_limit=60)
    for machine, tasks in sorted(on_machine.items()):
        busy = sorted((it.start, it.stop) for it in best[tasks] if it is not None)
        print(f"machine {machine}:", *(f"{start}-{end}" for start, end in busy))
    print(f"makespan: {best.objective}, optimal: {best.optimal}")
