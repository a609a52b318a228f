from fzn_sugar.flatzinc.assembler import Assembler as Assembler
from fzn_sugar.flatzinc.assembler import Type as Type

FLOAT_SET_KIND: int
ANY_KIND: int
SCALAR: int
