"""What the strategies of a run tell each other: the best solution, a bound, and nogoods.

What a search learns holds only for solutions better than the best that it knows. That one is on the
board before anything that rests on it, so any complete search may use the rest and still prove that
nothing better is left. A helper gets solutions only: it may visit worse ones, which the nogoods
rule out.
"""

from fzn_sugar.search.solution import Solution
from fzn_sugar.search.worker import Worker

TYPE_CHECKING = False
if TYPE_CHECKING:
    from fzn_sugar.search.portfolio.exchange import Mail

MAILBOX = 1000  # Deliveries that may wait for a complete search whose thread is busy otherwise.


class Mailbox:
    """One engine's end of the exchange. Other threads only add to what is waiting."""

    def __init__(self, worker: Worker, receives: bool) -> None:
        from fzn_sugar.search.portfolio.exchange import Receiver, Sender

        self.sender = Sender(worker.tree)
        self.receiver = Receiver(worker.tree) if receives else None
        self.is_open = receives
        self.waiting: list[Mail] = []

    def deliver(self) -> None:
        while self.waiting and self.receiver is not None:
            self.receiver.deliver(self.waiting.pop())


class Board:
    is_shared = False  # With other threads.

    def __init__(self, bound: int, carries_nogoods: bool = True) -> None:
        self.best: Solution | None = None
        self.bound = bound  # No solution that beats the best has a greater gain.
        self.carries_nogoods = carries_nogoods
        self.mailboxes: list[Mailbox] = []

    def is_improved_by(self, solution: Solution) -> bool:
        return self.best is None or solution.gain > self.best.gain

    def offer(self, solution: Solution) -> bool:
        """Returns whether it is the new best."""
        if not self.is_improved_by(solution):
            return False
        self.best = solution
        return True

    def post(self, author: Mailbox) -> None:
        """Pass on what an engine has found. Call it after each of its runs."""
        mail = author.sender.collect()
        for other in self.mailboxes if mail else ():
            if other is not author and other.is_open and len(other.waiting) < MAILBOX:
                other.waiting.append(mail)

    def imported(self) -> int:
        return sum(it.receiver.imported for it in self.mailboxes if it.receiver is not None)
