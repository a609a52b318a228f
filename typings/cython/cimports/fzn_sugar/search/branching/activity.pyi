from fzn_sugar.search.branching.activity import Activity as Activity
from fzn_sugar.search.branching.activity import Snapshot as Snapshot
