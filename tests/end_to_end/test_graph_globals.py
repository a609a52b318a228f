"""The graph globals mean what their standard decompositions do, and a circuit can be reified."""

import itertools
import os
import re
from random import Random

import pytest
from decompositions import assert_as_decomposed, predicates_of

ROUNDS = int(os.environ.get("SUGAR_TEST_ROUNDS", "30")) // 30
# By call: its native constraint. Those that start with N and E need indices from 1.
CALLS = {
    "dag(from, to, ns, es)": "sugar_dag",
    "connected(from, to, ns, es)": "sugar_connected",
    "dconnected(from, to, ns, es)": "sugar_dreachable",
    "steiner(N, E, from, to, w, ns, es, K)": "sugar_steiner",
    "dsteiner(N, E, from, to, w, s, ns, es, K)": "sugar_dsteiner",
    "weighted_spanning_tree(N, E, from, to, w, es, K)": "sugar_steiner",
    "d_weighted_spanning_tree(N, E, from, to, w, s, es, K)": "sugar_dsteiner",
}
for sizes in ("", "N, E, "):
    CALLS[f"reachable({sizes}from, to, s, ns, es)"] = "sugar_connected"
    CALLS[f"tree({sizes}from, to, s, ns, es)"] = "sugar_tree"
    for name in ("dreachable", "dtree"):
        CALLS[f"{name}({sizes}from, to, s, ns, es)"] = f"sugar_{name}"
    for name in ("path", "dpath"):
        CALLS[f"{name}({sizes}from, to, s, t, ns, es)"] = f"sugar_{name}"
        CALLS[f"bounded_{name}({sizes}from, to, w, s, t, ns, es, K)"] = f"sugar_bounded_{name}"


def model_of(call, random, count=3, extra=2):
    """A path through the nodes, and more edges, which may be parallel or self-loops."""
    first, first_edge = (1, 1) if "(N" in call else (random.randint(-1, 3), random.randint(-1, 3))
    nodes = random.sample(range(first, first + count), count)
    edges = [*itertools.pairwise(nodes), *(random.choices(nodes, k=2) for _ in range(extra))]
    indices = f"{first_edge}..{first_edge + len(edges) - 1}"
    columns = {"from": [it[0] for it in edges], "to": [it[1] for it in edges]}
    columns["w"] = [random.randint(-2, 5) for _ in edges]
    file = re.search("dag|connected|reachable|steiner|weighted_spanning_tree|tree|path", call)[0]
    file = "bounded_path" if "bounded" in call else file
    items = [f'include "{file}.mzn"', f"int: N = {count}", f"int: E = {len(edges)}"]
    items += [f"array[{indices}] of int: {k} = array1d({indices}, {v})" for k, v in columns.items()]
    variables = {
        "ns": f"array[{first}..{first + count - 1}] of var bool",
        "es": f"array[{indices}] of var bool",
        "K": "var -20..40",
        **dict.fromkeys("st", f"var {first - 1}..{first + count}"),
    }
    used = call[:-1].split(", ")
    items += [f"{kind}: {name}" for name, kind in variables.items() if name in used]
    return ";\n".join([*items, f"constraint {call}", "solve satisfy;"])


@pytest.mark.parametrize("call", CALLS if ROUNDS > 1 else list(CALLS)[::3])
def test_on_random_graphs(run_minizinc, call):
    """A longer run takes every call."""
    assert assert_as_decomposed(run_minizinc, model_of(call, Random(call)), CALLS[call])
    for seed in range(1, ROUNDS):
        random = Random(f"{call} {seed}")
        model = model_of(call, random, random.randint(1, 4), random.randint(0, 4))
        assert_as_decomposed(run_minizinc, model)


def test_an_edge_to_no_node_is_not_selected(run_minizinc):
    model = """
    include "tree.mzn"; array[1..2] of var bool: ns; array[1..3] of var bool: es;
    constraint dtree(2, 3, [1, 1, 0], [2, 3, 2], 1, ns, es);
    """
    assert len(assert_as_decomposed(run_minizinc, model)) == 2


@pytest.mark.parametrize(("name", "tours"), [("circuit", 2), ("subcircuit", 6)])
def test_a_reified_circuit(run_minizinc, write_model, name, tours):
    model = f"""
    include "{name}.mzn"; array[2..4] of var 1..4: next; var bool: p;
    constraint p <-> {name}(next);
    """
    assert f"sugar_{name}_reif" in predicates_of(run_minizinc, model)
    output = run_minizinc.output("-a", "--verify", write_model(model))
    assert (output.count("p = true"), output.count("p = false")) == (tours, 4**3 - tours)


def test_a_circuit_in_a_disjunction(run_minizinc, write_model):
    model = """
    include "circuit.mzn"; array[1..4] of var 1..4: next;
    constraint circuit(next) \\/ (next[1] = 1 /\\ next[2] = 1);
    """
    assert run_minizinc.output("-a", "--verify", write_model(model)).count("----------") == 6 + 16
