"""Models of any size, in the shapes that could make loading or a first descent superlinear.

As a script, it prints the processor time and peak memory of each at two sizes.
"""

import subprocess
import sys
import tempfile


def _array(domain, n):
    return f"array [1..{n}] of var {domain}: xs;\n"


def long_sum(n):
    weights = [1 + i % 7 for i in range(n)]
    return _array("0..9", n) + f"constraint int_lin_eq({weights}, xs, {10 * n});\n"


def chain(n):
    links = "".join(f"constraint int_le(xs[{i}], xs[{i + 1}]);\n" for i in range(1, n))
    return _array("0..9", n) + links


def comparisons(n):
    """With constants in a scrambled order, all on one variable."""
    calls = "".join(
        f"constraint int_{('le', 'eq')[i % 2]}_reif(x, {i * 7919 % n * 3}, xs[{i + 1}]);\n"
        for i in range(n)
    )
    return f"var 0..{3 * n}: x;\n" + _array("bool", n) + calls


def constant_element(n):
    entries = [i * 7919 % n for i in range(n)]
    return f"var 1..{n}: i;\nvar 0..{n}: y;\nconstraint array_int_element(i, {entries}, y);\n"


def variable_element(n):
    call = "constraint array_var_int_element(i, xs, y);\n"
    return f"var 1..{n}: i;\nvar 0..9: y;\n" + _array("0..9", n) + call


def holes(n):
    values = ", ".join(str(3 * i) for i in range(n))
    return f"var {{{values}}}: x;\nvar {{{values}}}: y;\nconstraint int_lt(x, y);\n"


def set_universe(n):
    return f"var set of 1..{n}: s;\nconstraint set_card(s, {n // 2});\n"


def wide_domains(n):
    """Here n is the number of values, and the model does not grow."""
    return _array(f"1..{n}", 3) + (
        f"constraint int_lin_eq([1, 2, 3], xs, {3 * n});\n"
        "constraint fzn_all_different_int(xs);\n"
        f"constraint int_ne(xs[1], {n // 2});\n"
    )


SHAPES = [long_sum, chain, comparisons, constant_element, variable_element, holes, set_universe]


def model(shape, n):
    return f"{shape(n)}solve satisfy;\n"


def _measure(shape, n):
    with tempfile.NamedTemporaryFile("w") as file:
        file.write(model(shape, n))
        file.flush()
        # A child's peak counts that of its parent, so `time` stands between the two.
        command = ["/usr/bin/time", "-f", "%U %S %M", sys.executable, "-m", "fzn_sugar"]
        done = subprocess.run([*command, "-t", "10000", file.name], capture_output=True, text=True)
    user, system, kilobytes = map(float, done.stderr.split()[-3:])
    figures = f"{user + system:.2f} s, {kilobytes / 1024:.0f} MB"
    return figures if "----------" in done.stdout else f"no solution in {figures}"


if __name__ == "__main__":
    for shape in SHAPES:
        print(shape.__name__, _measure(shape, 20_000), _measure(shape, 200_000), sep=" | ")
    print("wide_domains", _measure(wide_domains, 10**3), _measure(wide_domains, 10**12), sep=" | ")
