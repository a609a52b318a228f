from fzn_sugar.relaxation.certificate import Certificate as Certificate
