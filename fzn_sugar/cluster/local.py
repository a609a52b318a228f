"""`--cluster local`: a scheduler and workers on loopback, in processes that end with this one."""

import shutil
import subprocess
import sys
import tempfile
from threading import Lock

NODE = "import sys; sys.path[:] = {!a}; from fzn_sugar.cluster.node import main; main()"


class LocalCluster:
    def __init__(self) -> None:
        self.processes: list[subprocess.Popen[bytes]] = []  # The scheduler, then the workers.
        self.folder: str | None = None
        self.closed = False
        self.lock = Lock()  # The end of the run may come at any moment, from another thread.

    def start(self, workers: int) -> None:
        with self.lock:
            if self.closed:
                return
            self.folder = tempfile.mkdtemp(prefix="fzn-sugar-")
            for role in ["scheduler", *["worker"] * workers]:
                process = subprocess.Popen(
                    [sys.executable, "-P", "-c", NODE.format(sys.path), role, self.folder],
                    bufsize=0,
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE if role == "scheduler" else subprocess.DEVNULL,
                    stderr=subprocess.DEVNULL,
                    start_new_session=True,  # Ctrl-C is for the command alone.
                )
                self.processes.append(process)

    def address(self) -> str:
        """Wait for the scheduler to listen, and tell the workers where."""
        line = b""
        if self.processes and self.processes[0].stdout:
            line = self.processes[0].stdout.readline()
        if not line:
            raise OSError("the local Dask scheduler did not start")
        for process in self.processes[1:]:
            if process.stdin and process.poll() is None:
                process.stdin.write(line)
        return line.decode().strip()

    def living_workers(self) -> int:
        count = sum(process.poll() is None for process in self.processes[1:])
        if not count:
            raise OSError("every worker of the local cluster has died")
        return count

    def close(self) -> None:
        with self.lock:
            self.closed = True
            for process in self.processes:
                process.kill()
            while self.processes:
                with self.processes.pop():
                    pass  # Leaving this closes its pipes, and waits.
            if self.folder is not None:
                shutil.rmtree(self.folder, ignore_errors=True)
