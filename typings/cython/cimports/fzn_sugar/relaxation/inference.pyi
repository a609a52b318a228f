from fzn_sugar.relaxation.inference import Inference as Inference

class Part:
    weight: int
    bound: int
    view: int
    proof: int

class Proof:
    slack: int
    gain: int
    first: int
    end: int
    sorted: bool
