"""`expsmt.Solver` on Z3's terms. `make test-python` runs this beside two versions of Z3."""

import threading
from typing import Any

import pytest
import z3

import expsmt

n, x, y = z3.Ints("n x y")
POWERS_ARE_REAL = (2**n).is_real()


def integer(term: Any) -> Any:
    return z3.ToInt(term) if term.is_real() else term


def model_of(*formulas: Any) -> Any:
    solver = expsmt.Solver()
    solver.add(formulas)
    assert solver.check() == z3.sat
    model = solver.model()
    assert all(z3.is_true(model.eval(formula, model_completion=True)) for formula in formulas)
    return model


def test_a_model_is_one_of_z3() -> None:
    model = model_of(n > 0, 3**n == 243)
    assert model[n].as_long() == 5
    assert {str(symbol): model[symbol].as_long() for symbol in model} == {"n": 5}
    assert model[x] is None
    assert model.evaluate(x).eq(x)
    assert model.eval(x, model_completion=True).as_long() == 0


def test_a_power_keeps_the_meaning_of_its_sort() -> None:
    value = model_of(n == -3).eval(2**n)
    assert value.as_string() == ("1/8" if POWERS_ARE_REAL else "0")
    solver = expsmt.Solver()
    solver.add(n < 0, 2**n > 0)
    assert solver.check() == (z3.sat if POWERS_ARE_REAL else z3.unsat)
    assert model_of(z3.Q(1, 2) ** n == 8)[n].as_long() == -3


def test_numbers_may_have_thousands_of_digits() -> None:
    model = model_of(n == 20_000, x == 7**n)
    assert model[x].as_long() == 7**20_000
    assert model.eval(integer(3**n) + 1).as_long() == 3**20_000 + 1
    if not POWERS_ARE_REAL:
        assert model.eval(3 ** (n * n) % 1000).as_long() == pow(3, 20_000**2, 1000)


def test_models_cover_the_other_theories() -> None:
    thing, chain = z3.DeclareSort("Thing"), z3.Datatype("Chain")
    chain.declare("end")
    chain.declare("link", ("size", z3.IntSort()), ("rest", chain))
    chain = chain.create()
    weight = z3.Function("weight of", thing, z3.IntSort(), z3.IntSort())
    one, other, links = z3.Const("one", thing), z3.Const("other", thing), z3.Const("links", chain)
    table, word = z3.Array("table", z3.IntSort(), z3.IntSort()), z3.BitVec("word", 8)
    model = model_of(
        weight(one, 1) == 2**n,
        weight(other, 1) == 5,
        weight(other, 2) == -6,
        links == chain.link(table[n], chain.end),
        table[n] == z3.BV2Int(word),
        word == 200,
        n == 70,
        x / y == 9,
        y == 0,
        z3.Real("r") * 3 == -1,
    )
    assert model.eval(weight(one, 1)).as_long() == 2**70


def test_quantifiers_and_recursion_reach_the_solver() -> None:
    solver = expsmt.Solver()
    solver.add(z3.Not(z3.ForAll([n], z3.Implies(n > 4, 2**n > n * n))))
    assert solver.check() == z3.unsat
    power = z3.RecFunction("power", z3.IntSort(), z3.IntSort())
    z3.RecAddDefinition(power, [n], z3.If(n <= 0, 1, 2 * power(n - 1)))
    solver.reset()
    solver.add(x >= 0, power(x) <= x)
    assert solver.check() == z3.unsat


def test_levels_assumptions_and_cores() -> None:
    solver, small = expsmt.Solver(), z3.Bool("small")
    solver += n >= 0
    assert solver.check() == z3.sat
    earlier = solver.model()
    with solver:
        solver.assert_and_track(2**n < 10, small)
        solver.assert_and_track(x > 0, "idle")
        assert solver.check([y > 0, n > 3]) == z3.unsat
        assert sorted(map(str, solver.unsat_core())) == ["n > 3", "small"]
    assert solver.check(n > 3) == z3.sat
    assert (solver.num_scopes(), len(solver.assertions())) == (0, 1)
    assert (earlier[n].as_long(), solver.model()[n].as_long() > 3) == (0, True)


def test_misuse_raises_what_z3_does() -> None:
    solver = expsmt.Solver()
    for misuse in (solver.model, solver.pop, lambda: solver.add(n + 1)):
        with pytest.raises(z3.Z3Exception):
            misuse()
    solver.add(z3.Length(z3.Const("s", z3.SeqSort(z3.IntSort()))) == 2**n)
    with pytest.raises(expsmt.Error, match="unsupported: sequences"):
        solver.check()


def test_a_timeout_or_an_interrupt_gives_unknown() -> None:
    solver, z = expsmt.Solver(), z3.Int("z")
    solver.add(x > 2, y > 2, z > 2, n > 2, x**n + y**n == z**n)
    checker = threading.Thread(target=solver.check)
    checker.start()
    while checker.is_alive():
        solver.interrupt()
        checker.join(0.05)
    assert solver.reason_unknown() == "interrupted"
    solver.set(timeout=100)
    assert (solver.check(), solver.reason_unknown()) == (z3.unknown, "timeout")


def test_another_context_and_a_deep_term() -> None:
    context = z3.Context()
    solver, k = expsmt.Solver(ctx=context), z3.Int("k", context)
    deep = k
    for _ in range(3000):
        deep = deep + 1
    solver.add(2**k == 32, deep > 0)
    assert solver.check() == z3.sat
    assert solver.model().eval(deep).as_long() == 3005


def test_a_model_with_an_infinite_sort_gives_the_symbols_of_other_sorts() -> None:
    sort = z3.DeclareSort("Box")
    box, unbox = z3.Function("box", z3.IntSort(), sort), z3.Function("unbox", sort, z3.IntSort())
    boxed, solver = z3.Const("boxed", sort), expsmt.Solver()
    solver.add(z3.ForAll([x], unbox(box(x)) == x), boxed == box(n), 3**n == 243)
    assert solver.check() == z3.sat
    model = solver.model()
    assert model[n].as_long() == model.eval(n + 0).as_long() == 5
    for ask in [lambda: model[boxed], lambda: model.eval(unbox(boxed)), model.decls] * 2:
        with pytest.raises(expsmt.Error, match="`Box` is infinite"):
            ask()
