"""Random models, against the same thing worked out in Python."""

import random
from dataclasses import replace

import pytest

import pyfmi_driver
from pyfmi_driver.compiler.building import build_request
from pyfmi_driver.compiler.request import make_request

NAMES = ("a", "b", "c")


def random_statements(rng, depth, loops):
    """The same statements in Modelica and in Python."""
    modelica, python = [], []
    for _ in range(rng.randint(2, 3)):
        left, right, target = rng.choice(NAMES + loops), rng.choice(NAMES + loops), rng.choice(NAMES)
        kind, number, index = rng.randrange(7 if depth else 3), rng.randint(1, 9), f"i{depth}"
        condition = f"mod({left} + {number}, 4) < 1"
        if kind < 2:
            value = f"mod({number}*{left} - v[mod({right}, 3) + 1] + 1, 101)"
            target = target if kind else f"v[mod({target}, 3) + 1]"
            modelica.append(f"{target} := {value};")
            python.append(f"{target} = {value}")
        elif kind == 2:
            word = "break" if loops and number > 1 else "return"
            modelica.append(f"if {condition} then {word}; end if;")
            python.append(f"if {condition}: {word}")
        elif kind == 3:
            (then, py_then), (other, py_other) = (random_statements(rng, depth - 1, loops) for _ in range(2))
            modelica.append(f"if {condition} then {then} else {other} end if;")
            python += [f"if {condition}:", *py_then, "else:", *py_other]
        elif kind < 6:
            last = "2" if kind == 4 else f"mod({left}, 4)"
            body, py_body = random_statements(rng, depth - 1, (*loops, index))
            modelica.append(f"for {index} in 1:{last} loop {body} end for;")
            python += [f"for {index} in range(1, {last} + 1):", *py_body]
        else:
            body, py_body = random_statements(rng, depth - 1, (*loops, count := f"w{depth}"))
            modelica.append(
                f"{count} := 0; while {count} < mod({left}, 4) loop {count} := {count} + 1; {body} end while;"
            )
            python += [f"{count} = 0", f"while {count} < mod({left}, 4):", f" {count} += 1", *py_body]
    return " ".join(modelica), [f" {line}" for line in python]


@pytest.mark.parametrize("seed", range(3))
def test_random_functions_match_python_when_compiled_and_when_folded(simulated, seed):
    rng, classes, calls, expected = random.Random(seed), [], [], {}
    for n in range(8):
        modelica, python = random_statements(rng, 3, ())
        classes.append(
            f"function f{n} input Integer u; output Integer a = u, b = 2, c = 3, v[3] = {{4, 5, u}}; "
            f"protected Integer w1, w2, w3; algorithm {modelica} end f{n};"
        )
        for name, argument, u in ((f"run{n}", "integer(10.5*time)", 10), (f"fold{n}", "7", 7)):
            calls.append(f"({name}[1], {name}[2], {name}[3], {name}[4:6]) = f{n}({argument});")
            state = {"a": u, "b": 2, "c": 3, "v": [None, 4, 5, u], "mod": int.__mod__}
            exec("\n".join(["def f():", " global a, b, c", *python, "f()"]), state)
            values = [*map(state.get, NAMES), *state["v"][1:]]
            expected |= {f"{name}[{at}]": value for at, value in enumerate(values, 1)}
    declared = ", ".join(f"run{n}[6], fold{n}[6]" for n in range(8))
    result = simulated(
        f"Integer {declared}; equation {' '.join(calls)}", classes="\n".join(classes), stop_time=1
    )
    assert {name: result[name][-1] for name in expected} == expected


def random_hierarchy(rng):
    """Classes that modify their parts, and for each parameter of the last its value or what it copies."""
    classes, bindings = (
        ["model L0 parameter Real k = 1, j = 2; Real y = k + 1000*j*time; end L0;"],
        {"k": 1, "j": 2},
    )
    for level in range(1, 4):
        own, parts = {"k": 10 * level, "j": "k"}, []
        for part in ("p", "q"):
            inside = {f"{part}.{n}": f"{part}.{v}" if isinstance(v, str) else v for n, v in bindings.items()}
            changes = []
            for name in rng.sample(sorted(bindings), 2):
                inside[f"{part}.{name}"] = value = rng.choice(["k", "j", rng.randint(100, 999)])
                nested = f"{name.replace('.', '(')} = {value}{')' * name.count('.')}"
                changes.append(rng.choice([f"{name} = {value}", nested]))
            own |= inside
            parts.append(f"L{level - 1} {part}({', '.join(changes)});")
        classes.append(
            f"model L{level} parameter Real k = {10 * level}, j = k; {' '.join(parts)} end L{level};"
        )
        bindings = own
    return "\n".join(classes), bindings


@pytest.mark.parametrize("seed", range(3))
def test_the_outermost_modifier_wins_and_setting_equals_modifying(tmp_path, seed):
    rng = random.Random(seed)
    text, bindings = random_hierarchy(rng)
    (tmp_path / "L.mo").write_text(text)
    request = make_request("L3", [tmp_path / "L.mo"], [])
    settings = {name: rng.randint(1, 99) for name, value in bindings.items() if not isinstance(value, str)}
    settings = dict(rng.sample(sorted(settings.items()), 6))

    def value(name):
        found = (bindings | settings)[name]
        return value(found) if isinstance(found, str) else found

    leaves = [name.removesuffix("k") for name in bindings if name.count(".") == 3 and name.endswith("k")]
    expected = {f"{leaf}y": value(f"{leaf}k") + 1000 * value(f"{leaf}j") for leaf in leaves}
    for built, parameters in ((request, settings), (replace(request, modifiers=settings), {})):
        fmu = build_request(built, compiler="embedded").path
        result = pyfmi_driver.simulate(fmu, parameters=parameters, stop_time=1)
        assert {name: result[name][-1] for name in expected} == expected
