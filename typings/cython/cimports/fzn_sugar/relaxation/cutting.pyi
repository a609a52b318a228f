from fzn_sugar.relaxation.cutting import Cutting as Cutting
