"""`python -m fzn_sugar.bench`."""

import sys

from .cli import main

sys.exit(main())
