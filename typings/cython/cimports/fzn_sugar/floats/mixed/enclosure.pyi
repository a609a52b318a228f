from fzn_sugar.floats.mixed.enclosure import Enclosure as Enclosure
