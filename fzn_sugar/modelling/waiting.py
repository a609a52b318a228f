"""Running compiled code so that Ctrl-C and time limits act at once.

Python handles a signal only between its own instructions, and only on the main thread. So the work
goes to another thread, and the caller's waits for it.
"""

from collections.abc import Callable
from threading import Event, Thread
from time import monotonic

PATIENCE = 0.25  # Seconds of one wait. A signal that another thread received does not end it.


def run_stoppable(
    work: Callable[[], None], stop: Callable[[], None], deadline: float = float("inf")
) -> None:
    """At the deadline or on an exception here, call `stop` and wait for the work to end."""
    done = Event()
    errors: list[BaseException] = []

    def guarded() -> None:
        try:
            work()
        except BaseException as error:
            errors.append(error)
        finally:
            done.set()

    thread = Thread(target=guarded, name="fzn-sugar", daemon=True)
    try:
        thread.start()
        while (left := deadline - monotonic()) > 0 and not done.wait(min(left, PATIENCE)):
            pass
    finally:
        _wind_down(thread, done, stop)
    if errors:
        raise errors[0]


def _wind_down(thread: Thread, done: Event, stop: Callable[[], None]) -> None:
    """A second Ctrl-C must not hand an engine back while the thread is still in it."""
    interruption = None
    while not done.is_set():
        try:
            stop()
            if not done.wait(PATIENCE) and not thread.is_alive():
                break
        except KeyboardInterrupt as error:
            interruption = error
    if interruption:
        raise interruption
