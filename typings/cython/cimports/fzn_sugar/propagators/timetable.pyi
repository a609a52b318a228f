class Inference:
    time: int
    task: int
    rule: int
