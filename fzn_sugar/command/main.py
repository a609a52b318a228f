"""The command `fzn-sugar`."""

import gc
import sys
from time import perf_counter

from fzn_sugar import __version__
from fzn_sugar.command.flags import UsageError, help_text, parse_options
from fzn_sugar.search.options import Options


def main() -> int:
    # Not the age of the process, nor its processor time: both go on through a wrapper's `exec`.
    started = perf_counter()
    try:
        options = parse_options(sys.argv[1:])
        message = _errand(options)
        if message is not None:
            print(message)
            return 0
    except (UsageError, OSError) as error:
        print(f"fzn-sugar: {error}", file=sys.stderr)
        return 2

    if options.cluster is None:  # Dask makes cycles, and the solver does not.
        gc.disable()
    from fzn_sugar.command.run import Run

    assert options.path is not None
    return Run(options.path, options, started).supervise()


def _errand(options: Options) -> str | None:
    """Do what is asked for if that is not solving, and return what to say."""
    if options.help:
        return help_text()
    if options.version:
        return f"fzn-sugar {__version__}"
    if options.register or options.unregister:
        from fzn_sugar.command.registration import register, unregister

        return (register if options.register else unregister)(options.folder)
    return None
