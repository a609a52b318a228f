"""Threads that search, and the one stream in which their solutions reach the caller."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from threading import Condition, Lock, Thread

from fzn_sugar.search.solution import Solution
from fzn_sugar.search.worker import Worker

PULSE = 0.005  # Seconds between two signs of life.
BACKLOG = 8  # The batches of solutions that may wait for the caller.


class Stopped(Exception):
    """Unwinds a thread whose work is no longer wanted."""


class Pool:
    """A subclass launches its threads in `start`. The first that calls `finish` ends the search."""

    def __init__(self, workers: list[Worker]) -> None:
        """The list has one loaded worker, and receives the others."""
        self.workers, self.task = workers, workers[0].task
        self.exhausted = False
        self.stopped = self._is_paused = False
        self.changed = Condition()  # It guards all that the threads share.
        self._batches: deque[list[Solution]] = deque()
        self._error: BaseException | None = None
        self._threads: list[Thread] = []
        self._loading = Lock()

    def start(self) -> None:
        raise NotImplementedError

    def counts(self) -> dict[str, int | float]:
        """Statistics to add to those of the workers."""
        return {}

    # For the caller.

    def solutions(self) -> Iterator[Solution | None]:
        self.start()
        while True:
            with self.changed:
                if not self._batches and not self.stopped:
                    self.changed.wait(PULSE)
                if not self._batches and self.stopped:
                    break
                batch: Sequence[Solution | None] = [None]
                if self._batches:
                    batch = self._batches.popleft()
                    self.changed.notify_all()
            yield from batch
        if self._error is not None:
            raise self._error

    def pause(self, is_paused: bool) -> None:
        """The threads wait at their next check, and leave the cores and the GIL to the caller."""
        with self.changed:
            self._is_paused = is_paused
            self.changed.notify_all()

    def stop(self) -> None:
        with self.changed:
            self.stopped = True
            self.changed.notify_all()
        self.task.interrupt.trigger()

    def join(self) -> None:
        for thread in self._threads:
            thread.join()

    def abandon(self) -> None:
        """The process is about to end: release whatever would outlive it."""

    # For the threads.

    def launch(self, job: Callable[[], None]) -> None:
        def work() -> None:
            try:
                job()
            except Stopped:
                pass
            except BaseException as error:
                with self.changed:
                    if not self.stopped:
                        self._error = error
                        self.stop()

        thread = Thread(target=work, name="fzn-sugar", daemon=True)
        try:
            thread.start()
        except RuntimeError:
            raise OSError("the system will start no more threads; try a smaller -p") from None
        self._threads.append(thread)

    def load_in_turn(self) -> Worker:
        """Loading holds the GIL, so workers load one at a time, and each starts when it can."""
        with self._loading:
            return self.load()

    def load(self) -> Worker:
        self.check()
        worker = Worker(self.task, self.task.options.seed + len(self.workers))
        worker.load()
        self.workers.append(worker)
        self.check()
        return worker

    def check(self) -> None:
        if self._is_paused:
            with self.changed:
                self.changed.wait_for(lambda: self.stopped or not self._is_paused)
        if self.stopped:
            raise Stopped

    def wait_until(self, ready: Callable[[], object]) -> None:
        """Call it with `changed` held."""
        self.changed.wait_for(lambda: self.stopped or (ready() and not self._is_paused))
        self.check()

    def wait_for_room(self) -> None:
        self.wait_until(lambda: len(self._batches) < BACKLOG)

    def send(self, batch: list[Solution]) -> None:
        """Waits while the caller is behind."""
        with self.changed:
            self.wait_for_room()
            self._batches.append(batch)
            self.changed.notify_all()

    def finish(self) -> None:
        """Nothing is left to find, beyond what has been sent."""
        with self.changed:
            self.check()  # An engine that was interrupted proves nothing.
            self.exhausted = True
            self.stop()
