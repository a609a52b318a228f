from fzn_sugar.constraints.polarity import Polarity as Polarity

POSITIVE: int
NEGATIVE: int
EITHER: int
PENDING: int
WAYS: int
