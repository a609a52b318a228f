% Native: fzn_count_gt, reified.
predicate fzn_count_gt_reif(array[int] of var int: xs, var int: value, var int: n, var bool: b);
