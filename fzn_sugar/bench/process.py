"""Run a program against the clock, and leave nothing of it behind."""

import contextlib
import os
import resource
import select
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import dataclass

_GLANCE = 0.1  # Seconds between looks at the clock while a program is silent.
_STDERR_KEPT = 1 << 16
_MAXRSS_UNIT = 1 if sys.platform == "darwin" else 1024

Listener = Callable[[bytes, float], None]


class Cancelled(Exception):
    """The race was interrupted, so this run says nothing about its solver."""


@dataclass(frozen=True)
class Exit:
    code: int
    seconds: float
    stopped: bool  # By us, for lack of time.
    peak_memory: int | None
    stderr: str

    @property
    def failure(self) -> str:
        """How the program failed by itself, if it did."""
        if self.stopped or self.code == 0:
            return ""
        if self.code > 0:
            return f"exit code {self.code}"
        return f"signal {-self.code} ({signal.strsignal(-self.code)})"


def run(
    command: Sequence[str],
    cancel: threading.Event,
    kill_at: float,
    terminate_at: float | None = None,
    listener: Listener | None = None,
) -> Exit:
    """Run `command`, handing `listener` each piece of output and the seconds since the start."""
    with tempfile.TemporaryFile() as stderr:
        start = time.monotonic()
        # A session of its own keeps Ctrl-C away, and lets one signal reach a wrapper's children.
        child = subprocess.Popen(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=stderr,
            start_new_session=True,
        )
        assert child.stdout
        pipes, stopped, usage = [child.stdout.fileno()], False, None
        try:
            while True:
                now = time.monotonic() - start
                if cancel.is_set():
                    raise Cancelled
                if now >= kill_at:
                    stopped = usage is None or stopped
                    break
                if terminate_at is not None and now >= terminate_at and not stopped:
                    stopped = True
                    _signal(child, signal.SIGTERM)
                # After the end of its output a program is about to exit: look again soon.
                if select.select(pipes, [], [], _GLANCE if pipes else 0.001)[0]:
                    piece = os.read(pipes[0], 1 << 20)
                    if not piece:
                        pipes.clear()
                    elif listener:
                        listener(piece, time.monotonic() - start)
                elif usage:
                    break
                usage = usage or _reap(child, os.WNOHANG)
                if usage and not pipes:
                    break
            seconds = time.monotonic() - start
        finally:
            _signal(child, signal.SIGKILL)
            usage = usage or _reap(child, 0)
            child.stdout.close()
        stderr.seek(max(0, stderr.seek(0, os.SEEK_END) - _STDERR_KEPT))
        text = stderr.read().decode(errors="replace")
    return Exit(child.returncode, seconds, stopped, _peak_memory(usage), text)


def _signal(child: subprocess.Popen[bytes], number: int) -> None:
    with contextlib.suppress(ProcessLookupError, PermissionError):
        os.killpg(child.pid, number)


def _reap(child: subprocess.Popen[bytes], options: int) -> resource.struct_rusage | None:
    pid, status, usage = os.wait4(child.pid, options)
    if not pid:
        return None
    child.returncode = os.waitstatus_to_exitcode(status)
    return usage


def _peak_memory(usage: resource.struct_rusage | None) -> int | None:
    # A child's peak starts at its parent's, so a figure no higher than ours is not the child's.
    if usage is None or usage.ru_maxrss <= resource.getrusage(resource.RUSAGE_SELF).ru_maxrss:
        return None
    return usage.ru_maxrss * _MAXRSS_UNIT
