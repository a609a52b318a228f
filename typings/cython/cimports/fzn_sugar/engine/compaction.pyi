from fzn_sugar.engine.compaction import compact_level as compact_level
