"""The cores that this process may use, and the memory that it has used.

setup.py runs this file before anything is built, so it imports nothing from the package.
"""

import os
import sys
from collections.abc import Iterator


def usable_cores(proc: str = "/proc/self") -> int:
    """Those that it may run on, or fewer if a control group rations its time, as in a container."""
    affinity = getattr(os, "sched_getaffinity", None)
    allowed = len(affinity(0)) if affinity else os.cpu_count() or 1
    return min([allowed, *filter(None, map(_quota, _control_groups(proc)))])


def peak_megabytes() -> float:
    """Of resident memory."""
    for line in _text("/proc/self/status").splitlines():
        if line.startswith("VmHWM:"):
            return int(line.split()[1]) / 2**10
    import resource  # Second best, as Linux includes what the process was before `exec`.

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / (2**20 if sys.platform == "darwin" else 2**10)


def _control_groups(proc: str) -> Iterator[str]:
    """The folders of the groups that the process is in, and of all those above them."""
    paths: dict[str, str] = {}  # By controller. Version 2 has one for all, under the empty name.
    for line in _text(f"{proc}/cgroup").splitlines():
        controllers, _, path = line.partition(":")[2].partition(":")
        paths |= dict.fromkeys(controllers.split(","), path)
    for line in _text(f"{proc}/mountinfo").splitlines():
        mount, _, system = line.partition(" - ")
        controller = {"cgroup": "cpu", "cgroup2": ""}.get(system.partition(" ")[0])
        if controller in paths:
            root, folder = mount.split()[3:5]  # A container mounts only its own part of the tree.
            yield folder
            for name in filter(None, paths[controller].removeprefix(root).split("/")):
                yield (folder := f"{folder}/{name}")


def _quota(folder: str) -> int | None:
    """In cores, rounded up."""
    files = "cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us"  # Of version 2, and of version 1.
    try:
        quota, period = map(int, " ".join(_text(f"{folder}/{name}") for name in files).split())
    except ValueError:
        return None
    return -(-quota // period) if quota > 0 and period > 0 else None


def _text(path: str) -> str:
    try:
        with open(path, "rb") as file:
            return os.fsdecode(file.read())
    except OSError:
        return ""
