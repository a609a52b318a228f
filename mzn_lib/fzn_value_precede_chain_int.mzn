include "seq_precede_chain.mzn";
include "sugar_orders.mzn";

predicate fzn_value_precede_chain_int(array[int] of int: order, array[int] of var int: xs) =
  let { array[int] of int: chain = array1d(order) } in
  if card(array2set(chain)) = length(chain) then sugar_precede_chain(chain, array1d(xs))
  else
    % The standard library ranks a repeated value by the sum of its places.
    let {
      array[int] of var 0..length(chain): ranks =
        [sum(k in index_set(chain))(k * (x = chain[k])) | x in xs]
    } in seq_precede_chain(ranks)
  endif;
