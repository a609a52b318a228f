predicate fzn_on_restart_last_val_set(var set of int: input, var set of int: out);
