from fzn_sugar.relaxation.record import Record as Record
