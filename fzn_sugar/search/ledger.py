"""What each strategy of a run has cost and given. Any thread may read it at any time."""


class Account:
    def __init__(self) -> None:
        self.seconds = 0.0
        self.failures = 0
        self.solutions = self.bounds = 0  # Those that were the best so far.


class Ledger:
    def __init__(self) -> None:
        self.accounts: dict[str, Account] = {}
        self.bound: int | None = None  # No solution has a greater gain.
        self.bound_source = ""

    def account(self, name: str) -> Account:
        return self.accounts.setdefault(name, Account())

    def enter_bound(self, bound: int, source: str) -> None:
        if self.bound is None or bound < self.bound:
            if self.bound is not None:
                self.account(source).bounds += 1
            self.bound, self.bound_source = bound, source
