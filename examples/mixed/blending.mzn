% Blend 1000 kg of feed at the least cost. An ingredient that is used at all comes in a lot of at
% least 40 kg, and the mixer has four hoppers.
enum Ingredient = {maize, barley, wheat_bran, soya, rapeseed, fishmeal, limestone, oil};
enum Nutrient = {protein, fibre, fat, calcium};
array[Ingredient] of float: price = [0.21, 0.19, 0.14, 0.42, 0.29, 1.15, 0.05, 0.88];
array[Ingredient, Nutrient] of float: content = [|
   0.085, 0.022, 0.038, 0.0002 | 0.105, 0.050, 0.019, 0.0006 | 0.155, 0.105, 0.040, 0.0013 |
   0.460, 0.045, 0.015, 0.0030 | 0.340, 0.120, 0.025, 0.0070 | 0.650, 0.000, 0.090, 0.0450 |
   0.000, 0.000, 0.000, 0.3800 | 0.000, 0.000, 0.990, 0.0000 |];
array[Nutrient] of float: least = [0.18, 0.00, 0.03, 0.010];
array[Nutrient] of float: most = [0.22, 0.05, 0.07, 0.020];
float: batch = 1000.0;

array[Ingredient] of var 0.0..batch: kg;
constraint sum(kg) = batch;
constraint forall(n in Nutrient)(
  let { var float: total = sum(i in Ingredient)(content[i, n] * kg[i]) } in
  least[n] * batch <= total /\ total <= most[n] * batch);
constraint forall(i in Ingredient)(kg[i] = 0.0 \/ kg[i] >= 40.0);
constraint sum(i in Ingredient)(kg[i] > 0.0) <= 4;
solve minimize sum(i in Ingredient)(price[i] * kg[i]);
