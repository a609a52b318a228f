from fzn_sugar.search.strategies.violations.repairs import Repairs as Repairs
