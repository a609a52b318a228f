"""The command line. Each option is declared once, in FLAGS: the parser and the help text are made
from it, and a test holds msc/sugar.msc and the manual to it.

This module is on the start-up path, so it imports nothing slow.
"""

from fzn_sugar.search.options import Options

INT32_MAX, INT64_MAX = 2**31 - 1, 2**63 - 1

STANDARD, EXTRA, COMMAND = "standard", "extra", "command"
"""How MiniZinc knows a flag: as one of its own, from the solver configuration, or not at all."""


class UsageError(Exception):
    """A command line that cannot be obeyed."""


class Flag:
    """An option that takes no value, and the base of those that take one."""

    placeholder = ""

    def __init__(self, names: str, attribute: str, role: str, summary: str) -> None:
        self.names, self.attribute, self.role = names.split(), attribute, role
        self.summary = summary

    def takes_value(self) -> bool:
        return bool(self.placeholder)

    def read(self, text: str) -> object:
        """The value that the text stands for. A ValueError says what was expected."""
        return text

    def default(self) -> str:
        """The default as it is typed, or nothing where the default is to go without."""
        value = getattr(Options, self.attribute)
        return "" if value is None or value is False else str(value)

    def usage(self) -> str:
        return f"{', '.join(self.names)} {self.placeholder}".rstrip()


class Action(Flag):
    """A flag that works on a folder in place of a model."""

    def usage(self) -> str:
        return f"{super().usage()} [DIR]"


class Address(Flag):
    placeholder = "ADDRESS"


class Number(Flag):
    placeholder = "N"
    bounds: tuple[int, int] | None = None

    def between(self, low: int, high: int) -> "Number":
        self.bounds = low, high
        return self

    def read(self, text: str) -> int | None:
        try:
            number = int(text)
        except ValueError:
            raise ValueError("an integer") from None
        if self.bounds and number < self.bounds[0]:
            raise ValueError(f"an integer of at least {self.bounds[0]}")
        if self.bounds and number > self.bounds[1]:
            raise ValueError(f"an integer of at most {self.bounds[1]}")
        return number


class Limit(Number):
    """A number that is absent by default. A form in the IDE shows that as -1."""

    def read(self, text: str) -> int | None:
        number = super().read(text)
        return None if number == -1 else number

    def default(self) -> str:
        return "-1"


class Amount(Flag):
    """A decimal number that is not negative."""

    placeholder = "X"

    def read(self, text: str) -> float:
        try:
            amount = float(text)
        except ValueError:
            raise ValueError("a number") from None
        if not 0 <= amount < float("inf"):
            raise ValueError("a finite number of at least 0")
        return amount


class Choice(Flag):
    def of(self, *choices: str) -> "Choice":
        self.choices = choices
        self.placeholder = "|".join(choices)
        return self

    def read(self, text: str) -> object:
        if text not in self.choices:
            raise ValueError(f"{', '.join(self.choices[:-1])} or {self.choices[-1]}")
        return text


class OnOff(Choice):
    def read(self, text: str) -> bool:
        return super().read(text) == "on"

    def default(self) -> str:
        return "on" if getattr(Options, self.attribute) else "off"


# fmt: off
FLAGS = (
    Flag("-a --all-solutions", "all_solutions", STANDARD,
         "Print every solution; when optimising, every better one"),
    Flag("-i --intermediate", "intermediate", STANDARD,
         "When optimising, print every better solution"),
    Number("-n --num-solutions", "solution_limit", STANDARD,
           "Stop after N solutions; 0 is the same as -a").between(0, INT64_MAX),
    Flag("-a-o --all-optimal", "all_optimal", STANDARD,
         "Once the optimum is proved, print every solution that has it"),
    Number("-n-o --num-optimal", "optimal_limit", STANDARD,
           "Print at most N optimal solutions; 0 is the same as -a-o").between(0, INT64_MAX),
    Flag("-f --free-search", "free_search", STANDARD,
         "Let the solver depart from the search annotation"),
    Number("-r --random-seed", "seed", STANDARD,
           "Seed the random choices"),
    Flag("-s --statistics", "statistics", STANDARD,
         "Print statistics"),
    Number("-t --time-limit", "time_limit", STANDARD,
           "Stop N milliseconds after the solver starts; 0 is no limit").between(0, 10**12),
    Flag("-v --verbose", "verbose", STANDARD,
         "Report progress on standard error"),
    Number("-p --parallel", "workers", STANDARD,
           "Search with N threads; 0 is one for each core").between(0, 1024),
    Choice("--learning", "learning", EXTRA,
           "Learn clauses from conflicts; auto also tries without them")
    .of("auto", "on", "off"),
    Choice("--relaxation", "relaxation", EXTRA,
           "Solve a linear relaxation in the search; auto does where it pays")
    .of("auto", "on", "off"),
    OnOff("--presolve", "presolve", EXTRA,
          "Simplify a model that a short free search does not solve").of("on", "off"),
    Amount("--absolute-gap", "absolute_gap", EXTRA,
           "Stop when the objective is within X of its bound"),
    Amount("--relative-gap", "relative_gap", EXTRA,
           "Stop when the objective is within this share of itself from its bound"),
    Amount("--float-tolerance", "float_tolerance", EXTRA,
           "By how much a solution may miss a constraint on floats"),
    Amount("--float-gap", "float_gap", EXTRA,
           "How near to its bound a float objective counts as optimal"),
    Amount("--float-precision", "float_precision", EXTRA,
           "How far apart floats must be to make two solutions with -a"),
    Flag("--explain", "explain", EXTRA,
         "If there is no solution, print a minimal set of constraints that conflict"),
    Flag("--verify", "verify", EXTRA,
         "Check each solution against the model before it is printed"),
    Choice("--shaving", "shaving", EXTRA,
           "Remove the values that fail when tried")
    .of("off", "bounds", "left", "right", "domain", "auto"),
    Number("--shaving-depth", "shaving_depth", EXTRA,
           "Shave down to this search depth; 0 is the root, -1 everywhere").between(-1, INT32_MAX),
    Choice("--shaving-vars", "shaving_vars", EXTRA,
           "The variables to shave").of("search", "objective", "all"),
    OnOff("--shaving-observe", "shaving_observe", EXTRA,
          "Tighten the objective from the probes of other variables").of("on", "off"),
    Limit("--shaving-max-pops", "shaving_max_pops", EXTRA,
          "Run at most N propagators in a probe; -1 is no limit").between(-1, INT32_MAX),
    Limit("--shaving-max-queue", "shaving_max_queue", EXTRA,
          "Leave the queues above N out of a probe; -1 is no limit").between(-1, INT32_MAX),
    Address("--cluster", "cluster", EXTRA,
            "Solve on the Dask scheduler at this address; local starts one"),
    Action("--register", "register", COMMAND,
           "Make the solver known to MiniZinc, in DIR or the user's solver folder"),
    Action("--unregister", "unregister", COMMAND,
           "Undo --register"),
    Flag("--version", "version", COMMAND,
         "Print the version"),
    Flag("-h --help", "help", COMMAND,
         "Print this list of options"),
)
# fmt: on


def parse_options(argv: list[str]) -> Options:
    """Read the arguments that follow the command's name."""
    options = Options()
    flags = {name: flag for flag in FLAGS for name in flag.names}
    operands: list[str] = []
    pending = argv[::-1]
    while pending:
        argument = pending.pop()
        if argument == "--":
            operands += reversed(pending)
            break
        if argument == "-" or not argument.startswith("-"):
            operands.append(argument)
            continue
        name, equals, attached = argument.partition("=")
        if name not in flags:
            raise UsageError(f"unknown option {name}; --help lists the options")
        flag = flags[name]
        if flag.takes_value():
            if not equals and not pending:
                raise UsageError(f"{name} needs a value: {name} {flag.placeholder}")
            value = _read(flag, name, attached if equals else pending.pop())
            setattr(options, flag.attribute, value)
            continue
        if equals and not isinstance(flag, Action):
            raise UsageError(f"{name} takes no value")
        if equals:
            operands.append(attached)
        setattr(options, flag.attribute, True)
    _settle_special_values(options)
    if not (options.help or options.version):
        _place_operands(options, operands)
    return options


def _read(flag: Flag, name: str, text: str) -> object:
    try:
        return flag.read(text)
    except ValueError as expected:
        raise UsageError(f"{name} takes {expected}, not {text!r}") from None


def _settle_special_values(options: Options) -> None:
    if options.solution_limit == 0:
        options.solution_limit, options.all_solutions = None, True
    if options.optimal_limit == 0:
        options.optimal_limit, options.all_optimal = None, True
    if options.time_limit == 0:
        options.time_limit = None
    if options.workers == 0:
        from fzn_sugar.resources import usable_cores

        options.workers = usable_cores()
    if options.cluster == "":  # An empty field in the IDE's form.
        options.cluster = None


def _place_operands(options: Options, operands: list[str]) -> None:
    if options.register and options.unregister:
        raise UsageError("--register and --unregister exclude each other")
    on_folder = options.register or options.unregister
    if len(operands) > 1:
        wanted = "folder" if on_folder else "FlatZinc file"
        raise UsageError(f"one {wanted} is wanted, not {len(operands)}: {', '.join(operands)}")
    if on_folder:
        options.folder = operands[0] if operands else None
    elif operands:
        options.path = operands[0]
    else:
        raise UsageError("no FlatZinc file given; --help shows the usage")


def help_text() -> str:
    lines = [
        "Usage: fzn-sugar [options] model.fzn",
        "       fzn-sugar --register [DIR]",
        "",
        "Solve a FlatZinc model; - is standard input. For a MiniZinc model, register once and run",
        "minizinc --solver sugar model.mzn.",
        "",
        "Options:",
    ]
    column = 28
    for flag in FLAGS:
        usage = f"  {flag.usage()}"
        if len(usage) + 2 > column:
            lines.append(usage)
            usage = ""
        default = f" (default {flag.default()})" if flag.default() else ""
        lines.append(f"{usage:{column}}{flag.summary}{default}")
    return "\n".join(lines)
