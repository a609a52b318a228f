"""`python -m fzn_sugar` is the command `fzn-sugar`."""

import sys

from fzn_sugar.cli import main

sys.exit(main())
