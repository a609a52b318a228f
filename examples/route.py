"""A van's round: leave the depot, reach each customer by a deadline, and drive the least."""

from math import dist
from random import Random

from fzn_sugar import Array, Problem, circuit


def route(distances, deadlines):
    """Place 0 is the depot."""
    p, count = Problem(), len(deadlines)
    after = p.int_vars(count, 0, count - 1, name="after")
    arrival = p.int_vars(count, 0, max(deadlines), name="arrival")
    p.post(circuit(after))
    p.post([arrival[0] == 0, arrival <= deadlines])

    distance = Array(distances)
    for place in range(count):
        for customer in range(1, count):
            in_time = arrival[customer] >= arrival[place] + distance[place, customer]
            p.post((after[place] == customer).implies(in_time))
    return p, after, sum(distance[place, after[place]] for place in range(count))


def random_customers(count):
    random = Random(1)
    places = [(random.randrange(100), random.randrange(100)) for _ in range(count)]
    distances = [[round(dist(one, other)) for other in places] for one in places]
    return distances, [random.randrange(20 * count, 60 * count) for _ in places]


if __name__ == "__main__":
    p, after, length = route(*random_customers(12))
    best = p.minimize(length, time_limit=60)
    order = [0]
    while len(order) <= len(after):
        order.append(best[after[order[-1]]])
    print(*order, sep=" -> ")
    print(f"length: {best.objective}, optimal: {best.optimal}")
