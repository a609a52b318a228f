from fzn_sugar.search.activity import Activity as Activity
from fzn_sugar.search.activity import Snapshot as Snapshot
