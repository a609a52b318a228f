from fzn_sugar.relaxation.program import Program as Program
