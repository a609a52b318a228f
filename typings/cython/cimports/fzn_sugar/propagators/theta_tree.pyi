from fzn_sugar.propagators.theta_tree import ThetaTree as ThetaTree

class Node:
    length: int
    end: int
    grey_length: int
    grey_end: int
    lengthener: int
    delayer: int
