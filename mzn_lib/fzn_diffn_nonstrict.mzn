% Native: the rectangles do not overlap. One of no width or no height may lie anywhere.
predicate fzn_diffn_nonstrict(
  array[int] of var int: x, array[int] of var int: y,
  array[int] of var int: dx, array[int] of var int: dy
);
