"""The cores that a process may use, with made-up control groups and with a real affinity."""

import os
import subprocess
import sys

import pytest

from fzn_sugar.command.flags import parse_options
from fzn_sugar.resources import usable_cores

V2 = "30 20 0:26 {root} {folder} rw,nosuid shared:4 - cgroup2 cgroup2 rw"
V1 = "30 20 0:26 {root} {folder} rw - cgroup cgroup rw,cpu,cpuacct"


def v1(folder, quota):
    return {f"{folder}/cpu.cfs_quota_us": quota, f"{folder}/cpu.cfs_period_us": 100_000}


@pytest.mark.parametrize(
    ("group", "mount", "root", "files", "cores"),
    [
        ("0::/", V2, "/", {"cpu.max": "200000 100000"}, 2),
        ("0::/", V2, "/", {"cpu.max": "250000 100000"}, 3),
        ("0::/", V2, "/", {"cpu.max": "10000 100000"}, 1),
        ("0::/", V2, "/", {"cpu.max": "max 100000"}, 8),
        ("0::/", V2, "/", {"cpu.max": "6400000 100000"}, 8),
        ("0::/a/b", V2, "/", {"a/cpu.max": "300000 100000", "a/b/cpu.max": "max 100000"}, 3),
        ("0::/a/b", V2, "/", {"a/b/cpu.max": "4 1", "a/c/cpu.max": "1 1"}, 4),
        ("4:cpu,cpuacct:/a\n3:memory:/b", V1, "/", v1("a", 500_000) | v1("b", 100_000), 5),
        ("4:cpu,cpuacct:/docker/a", V1, "/docker/a", v1(".", 200_000), 2),
        ("4:cpu,cpuacct:/", V1, "/", v1(".", -1), 8),
        ("", "", "/", {}, 8),
    ],
)
def test_a_quota(tmp_path, monkeypatch, group, mount, root, files, cores):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(8), raising=False)
    (tmp_path / "cgroup").write_text(group)
    (tmp_path / "mountinfo").write_text(mount.format(root=root, folder=tmp_path / "groups"))
    for name, text in files.items():
        path = tmp_path / "groups" / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"{text}\n")
    assert usable_cores(str(tmp_path)) == cores


def test_no_threads_means_all_cores():
    assert parse_options(["-p", "0", "m.fzn"]).workers == usable_cores()


@pytest.mark.skipif(sys.platform != "linux", reason="needs an affinity")
@pytest.mark.parametrize(
    "count",
    ["flags.parse_options(['-p', '0', 'm.fzn']).workers", "runpy.run_path('setup.py')['JOBS']"],
)
def test_an_affinity_of_one_core(count, request):
    script = (
        "import os, runpy; os.sched_setaffinity(0, [min(os.sched_getaffinity(0))]);"
        f"from fzn_sugar.command import flags; print({count})"
    )
    output = subprocess.check_output([sys.executable, "-c", script], cwd=request.config.rootpath)
    assert output.split() == [b"1"]
