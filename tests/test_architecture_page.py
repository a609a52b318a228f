"""The architecture page quotes the code as it is."""

import re
from pathlib import Path

ROOT = Path(__file__).parents[1]


def test_each_step_quotes_its_file():
    steps = (ROOT / "docs/architecture.md").read_text("utf-8").split("\n**")[1:]
    assert steps
    for step in steps:
        path = re.search(r"in `(\S+\.(py|mzn))`", step)[1]
        code = re.search(r"```\w+\n(.*?)```", step, re.DOTALL)[1]
        assert code in (ROOT / path).read_text("utf-8"), path
