% Cut pieces from a sheet, with the least waste. A piece that is left out has no width.
include "diffn_nonstrict.mzn";

int: side = 21;
set of int: Piece = 1..11;
array[Piece] of int: width = [4 + i * 5 mod 7 | i in Piece];
array[Piece] of int: height = [4 + i * i * 3 mod 8 | i in Piece];

array[Piece] of var 0..side: x;
array[Piece] of var 0..side: y;
array[Piece] of var bool: cut;

constraint forall(i in Piece)(x[i] + width[i] <= side /\ y[i] + height[i] <= side);
constraint diffn_nonstrict(x, y, [width[i] * cut[i] | i in Piece], height);

solve maximize sum(i in Piece)(width[i] * height[i] * cut[i]);
