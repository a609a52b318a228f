"""No input decides how deep a call goes, so deep structures fit a small stack."""

import resource

import pytest

FOUND = "----------\n"
N = 6000
SMALL_STACK = {"preexec_fn": lambda: resource.setrlimit(resource.RLIMIT_STACK, (256 << 10,) * 2)}


def model(domains, call):
    """The call has {} for the array of all the variables."""
    names = [f"x{i}" for i in range(len(domains))]
    lines = [f"var {set(values)}: {x};" for x, values in zip(names, domains, strict=True)]
    return "\n".join([*lines, f"constraint {call.format(', '.join(names))};", "solve satisfy;"])


def long_circuit():
    return model([[(i + 1) % N, (i + 2) % N] for i in range(N)], "sugar_circuit([{}], 0)")


def long_component():
    """Each variable could take the value of the next."""
    return model([[i, i + 1] for i in range(N)], "fzn_all_different_int([{}]) :: domain")


def long_augmenting_path():
    """The last variable to be matched moves all the others up by one."""
    domains = [*([i, i + 1] for i in range(N)), [0, 1], [-2, -1]]
    return model(domains, "fzn_all_different_int([{}]) :: domain")


def falling_values():
    """Each value that is taken fixes a variable which the posting has already passed."""
    domains = [*([i, i + 1] for i in range(1200)), [1200], [-2, -1]]
    return model(domains, "fzn_all_different_int([{}]) :: domain")


def aliases():
    lines = (f"var 0..1: x{i + 1} = x{i};\n" for i in range(N))
    return f"var 0..1: x0;\n{''.join(lines)}solve satisfy;"


def nested_searches():
    search = "int_search([x], input_order, indomain_min)"
    return f"var 0..1: x; solve :: {'seq_search([' * 49}{search}{'])' * 49} satisfy;"


@pytest.mark.parametrize(
    "make",
    [long_circuit, long_component, long_augmenting_path, falling_values, aliases, nested_searches],
)
def test_a_deep_model(run_sugar, write_model, make):
    name = write_model(make(), "deep.fzn")
    assert run_sugar.output("--verify", name, **SMALL_STACK) == FOUND


def test_deep_json_is_refused(run_sugar, write_model):
    text = '{"variables": {"x": {"type": "bool", "ann": ' + "[" * N + "]" * N + "}}}"
    done = run_sugar(write_model(text, "deep.json"))
    # From Python 3.14 on, the decoder goes as deep as the stack allows.
    causes = ("nested too deeply", "expected an object, but found a list")
    assert done.returncode == 1 and any(cause in done.stderr for cause in causes)
