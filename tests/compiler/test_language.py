"""What the embedded compiler makes of Modelica, against values worked out by hand."""

import math

import pytest

from pyfmi_driver import BuildError, InputError, SimulationError, simulate

PART = "model Part parameter Real a = 1, b = 1, c = 1; end Part;"
STREAMS = """
connector Port Real p; flow Real m; stream Real h; end Port;
model Source parameter Real m, h; Port port; equation port.m = -m; port.h = h; end Source;
model Sink Port port; Real h = actualStream(port.h); equation port.p = 1; port.h = 0; end Sink;
model Shell Port port; Sink sink; Source own(m=4, h=100);
equation connect(port, sink.port); connect(own.port, port); end Shell;
"""
# Each case: the body of a model, the other classes, and values at one second.
CASES = {
    "an input starts from a parameter": (
        "parameter Real p = 2, q = 3*p; input Real u(start=q + 1); Real y = u;",
        "",
        {"y": 7},
    ),
    "a break outlasts a later inner loop": (
        "Real y = f(2.5*time);",
        """function f input Real u; output Real s = 0; algorithm for i in 1:4 loop
        if i > u then break; end if; for j in 1:2 loop s := s + j; end for; s := s + 100; end for; end f;""",
        {"y": 206},
    ),
    "a Real product of Integers may be large": (
        "Real y = f(integer(25.5*time));",
        "function f input Integer n; output Real p = 1; algorithm for i in 1:n loop p := p*i; end for; end f;",
        {"y": math.factorial(25)},
    ),
    "Integer division rounds as the language says": (
        "Integer n = -integer(7.5*time), a = div(n, 2), b = mod(n, 3), c = rem(n, 3), d = mod(-n, -3);",
        "",
        {"a": -3, "b": 2, "c": -1, "d": -2},
    ),
    "loops of changing length in a when-statement": (
        """Integer n(start=0, fixed=true), total, halvings; Real rest;
        algorithm when sample(0.05, 0.1) then n := n + 1; total := 0; rest := n; halvings := 0;
        for i in 1:n loop total := total + i; end for;
        while rest > 1 loop rest := rest/2; halvings := halvings + 1; end while; end when;""",
        "",
        {"total": 55, "halvings": 4, "rest": 0.625},
    ),
    "a parameter guards statements": (
        "parameter Integer k = 3; Real v[2] = {time, 5}, y; algorithm if k < 3 then y := v[3]; "
        "else y := v[2]; end if;",
        "",
        {"y": 5},
    ),
    "sample inside a when-clause": (
        """Integer n(start=0, fixed=true);
        equation when sample(0.125, 0.25) then n = pre(n) + (if sample(0.125, 0.5) then 1 else 10); end when;""",
        "",
        {"n": 22},
    ),
    "a guarded root lets a tank run dry": (
        "Real u = 0.5 - time, h(start=0, fixed=true); equation der(h) = if u > 0 then sqrt(u) + u^1.5 else 0;",
        "",
        {"h": 0.5**1.5 / 1.5 + 0.5**2.5 / 2.5},
    ),
    "a redeclared class keeps the original's settings": (
        "Host h(redeclare model P = Part(b=3), redeclare model Q = Part(b=3));",
        PART
        + """model Host replaceable model P = Part(a=2, b=2);
        replaceable model Q = Part(a=2) constrainedby Part(b=4, c=4); P p; Q q;
        Real y = 100*p.a + 10*p.b + p.c, z = 100*q.a + 10*q.b + q.c; end Host;""",
        {"h.y": 231, "h.z": 134},
    ),
    "class extends builds on each level": (
        "C.R r; Real y = r.a + r.b + r.c;",
        """package A replaceable model R Real a = 1; end R; end A;
        package B extends A; redeclare replaceable model extends R Real b = 20; end R; end B;
        package C extends B; redeclare model extends R Real c = 300; end R; end C;""",
        {"y": 321},
    ),
    "a record brings its constants": (
        "Big big; Real y = f(big, time);",
        """record Small constant Integer n = 1; end Small; record Big extends Small(n=7); end Big;
        function f input Small r; input Real u; output Real y = r.n*u; end f;""",
        {"y": 7},
    ),
    "a package extends its own member": (
        "Real y = Lib.k;",
        "package Lib extends Lib.Icons.Base; constant Real k = 2; package Icons package Base end Base; "
        "end Icons; end Lib;",
        {"y": 2},
    ),
    "inner outer, and a missing inner": (
        "Middle m; User u;",
        """model Site parameter Real T = 300; end Site; model User outer Site site; Real y = site.T; end User;
        model Middle inner outer Site site(T=5); User u; Real y = site.T; end Middle;""",
        {"u.y": 300, "m.y": 300, "m.u.y": 5},
    ),
    "streams mix across levels": (
        "Source a(m=1, h=10), b(m=3, h=50); Shell s; equation connect(a.port, s.port); connect(b.port, s.port);",
        STREAMS,
        {"s.sink.h": (10 + 150 + 400) / 8},
    ),
    "texts and printing change no number": (
        """String state = if time > 0.5 then "late" else "early"; Integer n(start=0, fixed=true);
        equation assert(time < 2, state); when time > 0.3 then n = 1; print("n=" + String(n)); end when;
        when terminal() then print(state); end when;""",
        "",
        {"n": 1},
    ),
    "sizes and ranges that follow from elsewhere": (
        "parameter Real A[:, size(A, 1)] = [1, 2; 3, 4]; Real d[2]; equation for i loop d[i] = A[i, i]; end for;",
        "",
        {"d[1]": 1, "d[2]": 4},
    ),
    "an initial condition may be repeated": (
        """Real y(start=1, fixed=true); Integer n(start=2, fixed=true); initial equation y = 1; n = 2;
        equation der(y) = -y; when time > 0.5 then n = pre(n) + 1; end when;""",
        "",
        {"y": math.exp(-1), "n": 3},
    ),
    "a state takes the start of the variable that it equals": (
        "Real u(start=2), v; equation der(v) = -u; u = v;",
        "",
        {"v": 2 / math.e},
    ),
    "a schedule indexed by its own counter": (
        """parameter Real due[:] = {0.2, 0.4, 5}; Integer next(start=1, fixed=true);
        algorithm when time > due[min(next, size(due, 1))] then next := next + 1; end when;""",
        "",
        {"next": 3},
    ),
}
REFUSALS = {
    "Real y = delay(time, 1);": "delay.*OpenModelica",
    "Real y; equation when terminal() then y = 1; end when;": "terminal.*OpenModelica",
    'String s = if time > 1 then "a" else "b"; Real y = if s == "a" then 1 else 2;': "String.*OpenModelica",
    "Real T = time + 1; Boolean b = sample(0, T);": "not a parameter",
    "Real a, b; equation when time > 1 then a = 1; elsewhen time > 2 then b = 1; end when;": "same variables",
    "Real y; initial equation when time > 1 then y = 1; end when;": "'when' can only",
    "Real y; algorithm y := 1; return;": "'return' can only",
    "function f output Real y; equation y = 1; end f; Real y = f();": "cannot hold",
    "model A Real y = 1; end A; model B Real y = 2; end B; extends A; extends B;": "declared twice",
    "model A outer Real k; end A; inner Real k = 1; A a(k=2);": "is outer",
    "record R Real u, v; end R; model A R r = R(1, 2); end A; A a(r.u=5);": "whole record",
    "function f input Real u, idle; output Real y = u; end f; Real a, b; "
    "equation der(a) + der(b) = 1; a = 2*f(b, der(b));": "index reduction",
    "type A = B; type B = A; A a;": "extends itself",
    "Real y(start=1, fixed=true); initial equation y = 2; equation der(y) = 1;": "too many initial",
    PART + "model H replaceable Part p; end H; model G extends H(p(a=2)); end G; G g(redeclare Part p);": (
        "without repeating.*OpenModelica"
    ),
}


@pytest.mark.parametrize("case", CASES)
def test_values_match_those_worked_out_by_hand(simulated, case):
    text, classes, expected = CASES[case]
    result = simulated(text, classes=classes, stop_time=1, tolerance=1e-9)
    assert {name: result[name][-1] for name in expected} == pytest.approx(expected, rel=1e-6)


def test_a_congruential_generator_matches_exact_integers(simulated):
    text = """Integer s(start=12345, fixed=true);
        equation when sample(0.5, 1) then s = mod(1103515245*pre(s) + 12345, 2147483648); end when;"""
    state = 12345
    for _ in range(200):
        state = (1103515245 * state + 12345) % 2**31
    assert simulated(text, stop_time=200)["s"][-1] == state


def test_an_integer_product_that_would_be_rounded_is_an_error(simulated):
    with pytest.raises(SimulationError, match="too large to be exact"):
        simulated("Integer n = 2000000001 + integer(time), square = n*n;", stop_time=1)


def test_a_function_is_called_for_its_asserts(simulated):
    check = 'function check input Real u; algorithm assert(u < 0.5, "too high"); end check;'
    with pytest.raises(SimulationError, match="too high"):
        simulated("Real y = time; equation check(y);", classes=check, stop_time=1)


@pytest.mark.parametrize("text", REFUSALS)
def test_a_refusal_names_line_and_cause(fmu_of, text):
    with pytest.raises(BuildError, match=rf"M\.mo:2.*{REFUSALS[text]}"):
        fmu_of(text)


def test_a_fault_of_the_compiler_becomes_a_refusal_with_the_line(fmu_of, monkeypatch):
    monkeypatch.setattr("pyfmi_driver.compiler.embedded.frontend.builtins.matrix_power", None)
    with pytest.raises(BuildError, match=r"M\.mo:3: the embedded compiler does not support.*OpenModelica"):
        fmu_of("Real A[1, 1];\nequation A = [time]^2;")


def test_only_parameters_that_shape_the_equations_are_fixed(fmu_of):
    text = """parameter Integer n = 2, row = 1; parameter Boolean dynamic = true, doubled = false;
        parameter Real table[2] = {3, 4}; Real v[n] = fill(table[row], n), y(start=0), z;
        equation if dynamic then der(y) = v[1]; else y = 0; end if;
        if doubled then z = 2*y; else z = y; end if;"""
    fmu = fmu_of(text)
    assert simulate(fmu, parameters={"row": 2, "doubled": True}, stop_time=1)["z"][-1] == pytest.approx(8)
    for name, value in (("n", 3), ("dynamic", False)):
        with pytest.raises(InputError, match=name):
            simulate(fmu, parameters={name: value}, stop_time=1)
